package live

// SightChanged tells the line's followers that a holder's page has been hidden, or is in sight again.
func (l *Line) SightChanged() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.announceHolders()
}

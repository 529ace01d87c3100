package live

// isHidden reports whether a connection's page is out of its user's sight, and so counts as unreachable.
func isHidden(f Follower) bool {
	page, tells := f.(interface{ Hidden() bool })
	return tells && page.Hidden()
}

// SightChanged tells the line's followers that a holder's page has been hidden, or is in sight again.
func (l *Line) SightChanged() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.announceHolders()
}

package live

// isHidden reports whether a connection's page is out of its user's sight, and so counts as unreachable.
func isHidden(f Follower) bool {
	page, tells := f.(interface{ Hidden() bool })
	return tells && page.Hidden()
}

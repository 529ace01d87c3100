package gateway

// The tests call from loopback. TestMetricsAreNotForEverybody has the other callers.
func init() {
	rights = append(rights, rightsRow{"GET /metrics", "", [5]string{yes, yes, yes, yes, yes}})
}

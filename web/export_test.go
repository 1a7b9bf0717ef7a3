package web

// Patterns lists every route, so that a test can show that it has left none out.
func Patterns() (patterns []string) {
	for _, route := range new(dashboard).routes() {
		patterns = append(patterns, route.pattern)
	}
	return patterns
}

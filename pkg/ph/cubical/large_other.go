//go:build !linux

package cubical

// large is make for an array that may take megabytes.
func large[T any](n int) []T { return make([]T, n) }

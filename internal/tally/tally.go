// Package tally reports the progress of jobs that finish on several goroutines.
package tally

import "sync"

// New returns a function to call after each of total jobs. It passes the count
// to report, one call at a time, unless report is nil.
func New(report func(stage string, done, total int), stage string, total int) func() {
	if report == nil {
		return func() {}
	}
	var mu sync.Mutex
	done := 0
	return func() {
		mu.Lock()
		defer mu.Unlock()
		done++
		report(stage, done, total)
	}
}

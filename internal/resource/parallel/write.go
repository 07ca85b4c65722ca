package parallel

import (
	"context"
	"io"
	"sync"
)

// Write writes n blocks in order, while all cores prepare the next ones. Each goroutine
// calls start once, for a function that appends block i to a buffer. Writes never overlap, and end at the first error.
func Write(w io.Writer, n int, start func() func(buffer []byte, i int) []byte) error {
	var (
		turn    = sync.NewCond(new(sync.Mutex))
		written int
		failure error
	)
	return Workers(context.Background(), 0, n, func() func(int) error {
		var buffer []byte
		fill := start()
		return func(i int) error {
			buffer = fill(buffer[:0], i)
			turn.L.Lock()
			defer turn.L.Unlock()
			for written < i {
				turn.Wait()
			}
			if failure == nil {
				_, failure = w.Write(buffer)
			}
			written++
			turn.Broadcast()
			return failure
		}
	})
}

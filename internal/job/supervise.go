package job

import (
	"context"
	"runtime/debug"

	"github.com/barmap/barmap/internal/resource/memory"
)

// Supervise runs work, which must write no file. It returns as soon as ctx
// ends, even while work waits for its input. Meanwhile the garbage collector
// works harder as the heap nears the limit on memory.
func Supervise[T any](ctx context.Context, s Settings, work func() (T, error)) (T, error) {
	if limit := memory.Budget(s.Read.MaxMemory); limit < debug.SetMemoryLimit(-1) {
		// Below some tens of megabytes the collector would do little else than run.
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(max(limit, 64<<20)))
	}
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

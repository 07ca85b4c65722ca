package display

import (
	"encoding/gob"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

func TestSendWaitsUntilASlowKernelHasPublished(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv(PipeEnv, path)
	sizes := []int64{1, 1 << 20, 10}
	var published atomic.Int64
	go func() {
		pipe, err := os.Open(path)
		if err != nil {
			return
		}
		defer func() { _ = pipe.Close() }()
		for dec := gob.NewDecoder(pipe); ; {
			var m kernelMessage
			if dec.Decode(&m) != nil {
				return
			}
			time.Sleep(30 * time.Millisecond)
			published.Store(int64(len(m.Data[HTML].(string))))
		}
	}()
	for _, size := range sizes {
		if err := Send(Message{Data: Bundle{HTML: strings.Repeat("x", int(size))}}); err != nil {
			t.Fatal(err)
		}
		if got := published.Load(); got != size {
			t.Fatalf("Send of %d bytes returned when the last output had %d", size, got)
		}
	}
	if err := cell.writer.Close(); err != nil {
		t.Fatal(err)
	}
}

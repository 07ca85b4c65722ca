//go:build unix

package runner

import (
	"fmt"

	"golang.org/x/sys/unix"
)

func makeFIFO(path string) error {
	if err := unix.Mkfifo(path, 0o600); err != nil {
		return fmt.Errorf("cannot make the named pipe %s: %w; set TMPDIR to a local folder", path, err)
	}
	return nil
}

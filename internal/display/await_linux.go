package display

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// awaitReader returns when the pipe is empty, or its reader is gone or stuck.
func awaitReader(pipe *os.File, _ int) {
	fd := int(pipe.Fd())
	for deadline := time.Now().Add(10 * time.Second); time.Now().Before(deadline); {
		if unread, err := unix.IoctlGetInt(fd, unix.TIOCINQ); err != nil || unread == 0 {
			return
		}
		// With no events asked for, this sleeps a millisecond unless the reader has left.
		if gone, _ := unix.Poll([]unix.PollFd{{Fd: int32(fd)}}, 1); gone > 0 {
			return
		}
	}
}

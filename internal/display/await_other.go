//go:build !linux

package display

import (
	"os"
	"time"
)

// awaitReader gives the reader time for a message of the given size: only Linux
// tells the writer of a pipe how much is still unread.
func awaitReader(_ *os.File, size int) {
	time.Sleep(10*time.Millisecond + time.Duration(size)*100*time.Nanosecond)
}

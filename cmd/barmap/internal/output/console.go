package output

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/barmap/barmap/internal/display"
	"github.com/barmap/barmap/internal/job"
)

// A Console writes a command's notices and progress to standard error. It is safe for concurrent use. The nil Console says nothing.
type Console struct {
	mu  sync.Mutex
	w   io.Writer
	bar display.ProgressBar
}

// NewConsole returns a Console that writes to w.
func NewConsole(w io.Writer) *Console {
	c := &Console{w: w, bar: display.ProgressOn(w)}
	c.Progress("reading", 0, 0) // The wait for the bar starts now.
	return c
}

// Printable replaces the control characters of text, other than line breaks,
// so that a label from a file cannot steer the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Notice writes a line that stays.
func (c *Console) Notice(text string) {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bar.Erase()
	_, _ = fmt.Fprintln(c.w, Printable(job.Tagged(text)))
}

// Progress redraws the progress bar. It is a [ph.Progress].
func (c *Console) Progress(stage string, done, total int) {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bar.Update(time.Now(), stage, done, total)
}

// EndProgress erases the progress bar for good.
func (c *Console) EndProgress() {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bar.Erase()
	c.bar = display.ProgressBar{}
}

// Package display speaks the wire format in which a GoNB cell sends rich output
// to its kernel: a gob stream on the named pipe in $GONB_PIPE. It has the
// writing end, which pkg/viz uses, and the reading end, which the notebook
// runner plays. It also holds what both need to know about figures.
package display

import (
	"fmt"
	"os"
	"strings"
	"time"
)

// PipeEnv names the environment variable that holds the path of the pipe.
const PipeEnv = "GONB_PIPE"

// FiguresEnv names the environment variable that says what a figure carries.
// When it is unset, a figure is HTML (a static picture that turns interactive),
// SVG and text, which suits a live notebook.
const FiguresEnv = "BARMAP_FIGURES"

// The values of [FiguresEnv].
const (
	// FiguresStatic sends PNG and text. It is the smallest form, and shows on
	// GitHub and in a notebook that Jupyter does not trust yet.
	FiguresStatic = "static"
	// FiguresPage sends HTML and text, and never inlines ECharts: the page
	// that gathers the figures does that once, with [InlineECharts].
	FiguresPage = "page"
)

// The MIME types that barmap sends. PNG is a []byte and the others are strings.
const (
	HTML     = "text/html"
	Markdown = "text/markdown"
	Text     = "text/plain"
	PNG      = "image/png"
	SVG      = "image/svg+xml"
)

// Bundle maps each MIME type of one output to its content.
//
// It must stay a named type. A cell that also uses gonbui has two encoders on
// one pipe, and the kernel rejects a stream that defines a type twice.
type Bundle map[string]any

// Message is one output of a cell.
type Message struct {
	Data Bundle
	// DisplayID, when it repeats that of an earlier message, replaces that
	// message in place.
	DisplayID string
}

const progressPrefix = "barmap-progress-"

// NewProgressID returns a DisplayID for a progress bar. GoNB remembers IDs
// across cells, so it differs from those of every other process.
func NewProgressID() string {
	return fmt.Sprintf("%s%d-%d", progressPrefix, os.Getpid(), time.Now().UnixNano())
}

// IsProgress reports whether m is a state of a progress bar. Such messages
// depend on timing, and belong in no report.
func (m Message) IsProgress() bool { return strings.HasPrefix(m.DisplayID, progressPrefix) }

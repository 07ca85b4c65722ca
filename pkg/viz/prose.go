package viz

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/barmap/barmap/internal/display"
	"github.com/barmap/barmap/internal/scene"
)

// Prose is text in Markdown.
type Prose string

// Markdown makes prose from computed values, as fmt.Sprintf would. The format is
// Markdown. The arguments stay plain text, whatever a label holds, unless they
// are Prose themselves.
func Markdown(format string, args ...any) Prose {
	if len(args) == 0 {
		return Prose(fmt.Sprintf(format, args...)) // This also has vet check the callers' formats.
	}
	plain := make([]any, len(args))
	for i, arg := range args {
		plain[i] = arg
		_, prints := arg.(fmt.Stringer)
		_, isProse := arg.(Prose)
		if v := reflect.ValueOf(arg); !isProse && (prints || !v.CanInt() && !v.CanUint() && !v.CanFloat()) {
			plain[i] = literal{arg}
		}
	}
	return Prose(fmt.Sprintf(format, plain...))
}

// A literal prints its value so that Markdown shows it as it is.
type literal struct{ value any }

func (l literal) Format(f fmt.State, verb rune) {
	var text strings.Builder
	for _, r := range scene.Clean(fmt.Sprintf(fmt.FormatString(f, verb), l.value)) {
		// Character references, because notebooks look for formulas before they
		// look at backslashes.
		if strings.ContainsRune("\\`*_[]<>&$|~#!", r) {
			fmt.Fprintf(&text, "&#%d;", r)
		} else {
			text.WriteRune(r)
		}
	}
	_, _ = f.Write([]byte(text.String())) // A fmt.State has nowhere to report to.
}

// String returns the Markdown.
func (p Prose) String() string { return string(p) }

func (p Prose) bundle(string) (display.Bundle, error) {
	return display.Bundle{display.Markdown: string(p), display.Text: string(p)}, nil
}

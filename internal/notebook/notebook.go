// Package notebook reads and writes Jupyter notebooks in nbformat 4.
package notebook

import (
	"slices"
	"strings"
)

// The kinds of cell.
const (
	Code     = "code"
	Markdown = "markdown"
	Raw      = "raw"
)

// The kinds of output.
const (
	Stream  = "stream"
	Display = "display_data"
	Result  = "execute_result"
	Failure = "error"
)

// A Notebook is a list of cells. Metadata that barmap does not know is kept.
type Notebook struct {
	Cells    []Cell
	Metadata map[string]any
}

// A Cell is one cell of a notebook.
type Cell struct {
	Kind        string
	ID          string
	Source      string
	Metadata    map[string]any
	Attachments map[string]Bundle // of a Markdown or raw cell, by name
	Count       int               // a code cell's place in the run; 0 if it has not run
	Outputs     []Output
}

// An Output is one thing that a code cell showed.
type Output struct {
	Kind      string
	Name      string // "stdout" or "stderr", or the name of an error
	Text      string // a stream's text, or an error's message
	Traceback []string
	Data      Bundle
	Metadata  map[string]any
	DisplayID string // a later output with this ID replaces Data; it is not saved
}

// A Bundle is one value in several MIME types. Each is a string, which for a
// binary type is base64, except that JSON types hold any JSON value.
type Bundle map[string]any

// Text returns the value in the given MIME type, or "".
func (b Bundle) Text(mime string) string {
	s, _ := b[mime].(string)
	return s
}

// Language returns the language that the notebook declares, in lower case. One
// that declares none is taken for Go.
func (nb *Notebook) Language() string {
	for _, language := range []any{lookup(nb.Metadata, "kernelspec", "language"), lookup(nb.Metadata, "language_info", "name")} {
		if s, _ := language.(string); s != "" {
			return strings.ToLower(strings.TrimSpace(s))
		}
	}
	if strings.HasPrefix(nb.Kernel(), "python") {
		return "python"
	}
	return "go"
}

// Kernel returns the name of the Jupyter kernel that the notebook asks for, or "".
func (nb *Notebook) Kernel() string {
	s, _ := lookup(nb.Metadata, "kernelspec", "name").(string)
	return s
}

// LanguageVersion returns the version that the last kernel reported, or "".
func (nb *Notebook) LanguageVersion() string {
	s, _ := lookup(nb.Metadata, "language_info", "version").(string)
	return s
}

// DeclareGo completes the metadata of a Go notebook with what nbformat requires,
// and with what Jupyter and GitHub choose a kernel and colours by.
func (nb *Notebook) DeclareGo() {
	for group, defaults := range map[string]map[string]string{
		"kernelspec":    {"name": "gonb", "display_name": "Go (gonb)", "language": "go"},
		"language_info": {"name": "go", "file_extension": ".go", "mimetype": "text/x-go"},
	} {
		fields, _ := nb.Metadata[group].(map[string]any)
		fields = orEmpty(fields)
		for key, value := range defaults {
			if s, _ := fields[key].(string); s == "" {
				fields[key] = value
			}
		}
		nb.Metadata[group] = fields
	}
}

// HasTag reports whether the cell carries a tag, as Jupyter's editors set them.
func (c Cell) HasTag(tag string) bool {
	tags, _ := c.Metadata["tags"].([]any)
	return slices.Contains(tags, any(tag))
}

// Folded reports whether the author collapsed the cell's code.
func (c Cell) Folded() bool {
	return lookup(c.Metadata, "jupyter", "source_hidden") == true || c.HasTag("hide-input")
}

// Append adds an output to the cell, and joins it to the last if both are text
// on one stream.
func (c *Cell) Append(out Output) {
	n := len(c.Outputs)
	switch {
	case out.Kind == Stream && out.Text == "":
	case out.Kind == Stream && n > 0 && c.Outputs[n-1].Kind == Stream && c.Outputs[n-1].Name == out.Name:
		c.Outputs[n-1].Text += out.Text
	default:
		c.Outputs = append(c.Outputs, out)
	}
}

func lookup(metadata map[string]any, group, key string) any {
	m, _ := metadata[group].(map[string]any)
	return m[key]
}

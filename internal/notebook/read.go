package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxFileSize is far above what Jupyter itself can open.
const maxFileSize = 1 << 30

// Read reads the notebook in a file.
func Read(path string) (*Notebook, error) {
	data, err := readAll(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return Parse(path, data)
}

func readAll(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, errors.New("it is larger than 1 GiB; clear its outputs")
	}
	return data, err
}

// Parse decodes a notebook, in UTF-8 or, with a byte-order mark, UTF-16. Errors
// begin with name.
func Parse(name string, data []byte) (*Notebook, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil || !utf8.Valid(data) {
		return nil, fmt.Errorf("%s is not UTF-8 text, as a notebook is; save it as UTF-8", name)
	}
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		return nil, fmt.Errorf("%s is not a Jupyter notebook; name an .ipynb file that Jupyter saved", name)
	}
	var version struct {
		Major any `json:"nbformat"`
	}
	if err := json.Unmarshal(data, &version); err != nil {
		return nil, jsonError(name, data, err)
	}
	switch version.Major {
	case 4.0:
	case nil:
		return nil, fmt.Errorf(`%s is JSON but not a Jupyter notebook: it has no "nbformat"`, name)
	default:
		return nil, fmt.Errorf("%s is in nbformat %#v, and barmap reads 4; convert it with jupyter nbconvert --to notebook", name, version.Major)
	}

	var file storedNotebook
	dec := json.NewDecoder(bytes.NewReader(data))
	dec.UseNumber()
	if err := dec.Decode(&file); err != nil {
		return nil, jsonError(name, data, err)
	}
	if file.Cells == nil {
		return nil, fmt.Errorf(`%s is not a whole notebook: it has no "cells"`, name)
	}
	nb := &Notebook{Metadata: orEmpty(file.Metadata)}
	for i, stored := range file.Cells {
		cell, err := stored.cell()
		if err != nil {
			return nil, fmt.Errorf("%s: cell %d: %w; repair the file in an editor", name, i+1, err)
		}
		nb.Cells = append(nb.Cells, cell)
	}
	return nb, nil
}

func jsonError(name string, data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%s:%d: %q cannot be a JSON %s; repair the file in an editor", name, line(e.Offset), e.Field, e.Value)
	}
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		if bytes.Contains(data, []byte("\n<<<<<<< ")) {
			return fmt.Errorf("%s:%d: the file holds a merge conflict; resolve it first", name, line(e.Offset))
		}
		return fmt.Errorf("%s:%d: the file is damaged or cut off (%w); repair it in an editor", name, line(e.Offset), e)
	}
	return fmt.Errorf("%s: %w", name, err)
}

type storedNotebook struct {
	Cells    []storedCell   `json:"cells"`
	Metadata map[string]any `json:"metadata"`
}

type storedCell struct {
	Kind        string            `json:"cell_type"`
	ID          string            `json:"id"`
	Source      any               `json:"source"`
	Metadata    map[string]any    `json:"metadata"`
	Attachments map[string]Bundle `json:"attachments"`
	Count       int               `json:"execution_count"`
	Outputs     []storedOutput    `json:"outputs"`
}

type storedOutput struct {
	Kind       string         `json:"output_type"`
	Name       string         `json:"name"`
	Text       any            `json:"text"`
	ErrorName  string         `json:"ename"`
	ErrorValue string         `json:"evalue"`
	Traceback  []string       `json:"traceback"`
	Data       Bundle         `json:"data"`
	Metadata   map[string]any `json:"metadata"`
}

func (s storedCell) cell() (Cell, error) {
	if !slices.Contains([]string{Code, Markdown, Raw}, s.Kind) {
		return Cell{}, fmt.Errorf("its type is %q, not code, markdown or raw", s.Kind)
	}
	source, ok := joinLines(s.Source)
	if !ok {
		return Cell{}, errors.New(`its "source" is not text`)
	}
	source = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source)
	cell := Cell{Kind: s.Kind, ID: s.ID, Source: source, Metadata: orEmpty(s.Metadata)}
	if s.Kind != Code {
		for _, bundle := range s.Attachments {
			bundle.join()
		}
		cell.Attachments = s.Attachments
		return cell, nil
	}
	cell.Count = max(s.Count, 0)
	for _, o := range s.Outputs {
		switch o.Kind {
		case Stream:
			text, _ := joinLines(o.Text)
			cell.Append(Output{Kind: Stream, Name: o.Name, Text: text})
		case Failure:
			cell.Append(Output{Kind: Failure, Name: o.ErrorName, Text: o.ErrorValue, Traceback: o.Traceback})
		case Display, Result:
			o.Data.join()
			cell.Append(Output{Kind: o.Kind, Data: o.Data, Metadata: o.Metadata})
		}
	}
	return cell, nil
}

// join turns the values that were stored as lists of lines into strings.
func (b Bundle) join() {
	for mime, value := range b {
		if !strings.HasSuffix(mime, "json") {
			b[mime], _ = joinLines(value)
		}
	}
}

// joinLines decodes nbformat's text, which is a string or a list of them.
func joinLines(value any) (string, bool) {
	lines, ok := value.([]any)
	if !ok {
		lines = []any{value}
	}
	var text strings.Builder
	for _, line := range lines {
		s, ok := line.(string)
		if !ok {
			return "", false
		}
		text.WriteString(s)
	}
	return text.String(), true
}

func orEmpty[M ~map[string]any](m M) M {
	if m == nil {
		return M{}
	}
	return m
}

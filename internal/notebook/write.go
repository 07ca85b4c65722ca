package notebook

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

type object = map[string]any

// Write encodes the notebook as nbformat 4.5, laid out as Jupyter lays it out,
// so that saving it there changes nothing. Cells that lack a valid ID get one.
func (nb *Notebook) Write(w io.Writer) error {
	cells := []object{}
	for i, id := range nb.cellIDs() {
		cells = append(cells, nb.Cells[i].encode(id))
	}
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", " ")
	return enc.Encode(object{"cells": cells, "metadata": orEmpty(nb.Metadata), "nbformat": 4, "nbformat_minor": 5})
}

func (nb *Notebook) cellIDs() []string {
	valid := regexp.MustCompile(`^[\w-]{1,64}$`)
	ids := make([]string, len(nb.Cells))
	taken := map[string]bool{}
	for i, cell := range nb.Cells {
		if valid.MatchString(cell.ID) && !taken[cell.ID] {
			ids[i], taken[cell.ID] = cell.ID, true
		}
	}
	n := 0
	for i := range ids {
		for ids[i] == "" {
			n = max(n, i) + 1
			if id := fmt.Sprint("cell-", n); !taken[id] {
				ids[i] = id
			}
		}
	}
	return ids
}

func (c Cell) encode(id string) object {
	cell := object{"cell_type": c.Kind, "id": id, "metadata": orEmpty(c.Metadata), "source": splitLines(c.Source)}
	if len(c.Attachments) > 0 {
		attachments := object{}
		for name, bundle := range c.Attachments {
			attachments[name] = bundle.encode()
		}
		cell["attachments"] = attachments
	}
	if c.Kind != Code {
		return cell
	}
	var count any
	if c.Count > 0 {
		count = c.Count
	}
	outputs := []object{}
	for _, out := range c.Outputs {
		outputs = append(outputs, out.encode(count))
	}
	cell["execution_count"], cell["outputs"] = count, outputs
	return cell
}

func (o Output) encode(count any) object {
	switch o.Kind {
	case Stream:
		return object{"output_type": o.Kind, "name": o.Name, "text": splitLines(o.Text)}
	case Failure:
		return object{"output_type": o.Kind, "ename": o.Name, "evalue": o.Text, "traceback": append([]string{}, o.Traceback...)}
	}
	out := object{"output_type": o.Kind, "data": o.Data.encode(), "metadata": orEmpty(o.Metadata)}
	if o.Kind == Result {
		out["execution_count"] = count
	}
	return out
}

func (b Bundle) encode() object {
	data := object{}
	for mime, value := range b {
		data[mime] = value
		if strings.HasSuffix(mime, "json") {
			continue
		}
		if strings.HasPrefix(mime, "text/") || mime == "image/svg+xml" || mime == "application/javascript" {
			data[mime] = splitLines(b.Text(mime))
		}
	}
	return data
}

func splitLines(text string) []string {
	return slices.AppendSeq([]string{}, strings.Lines(text))
}

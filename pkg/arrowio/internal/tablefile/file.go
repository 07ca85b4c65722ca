// Package tablefile holds what the Arrow and the Parquet form of a table share.
package tablefile

import (
	"fmt"
	"io"

	"github.com/barmap/barmap/internal/file/atomicfile"
	"github.com/barmap/barmap/internal/file/input"
	"github.com/barmap/barmap/internal/tablemeta"
	"github.com/barmap/barmap/pkg/table"
)

// BatchRows is the most rows that a writer holds in its own form at a time.
const BatchRows = 1 << 16

// Write atomically stores the table of a result, with more metadata, as encode writes it.
func Write(path string, result any, provenance []map[string]string, encode func(io.Writer, any) error) error {
	t, err := table.StreamOf(result)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	for _, meta := range provenance {
		for key, value := range meta {
			t = t.WithMeta(key, value)
		}
	}
	return atomicfile.Write(path, func(w io.Writer) error { return encode(w, t) })
}

// Read returns the table that decode finds in a file, unless its version is too new.
func Read(path string, decode func(data []byte, maxMemory int64) (table.Table, error)) (table.Table, error) {
	data, err := input.Read(path, input.Options{})
	if err != nil {
		return table.Table{}, err
	}
	t, err := decode(data, 0)
	if err == nil {
		t.Meta, err = tablemeta.Own(t.Meta)
	}
	if err != nil {
		return table.Table{}, fmt.Errorf("%s: %w", input.Name(path), err)
	}
	return t, nil
}

// Package arrowio writes results as Arrow files, and reads them back.
//
// A file holds one tidy table, which pandas.read_feather, polars.read_ipc and
// pyarrow open with no helper:
//
//	err := arrowio.Write("map.arrow", f)
//
//	t := ph.Must(arrowio.Read("map.arrow"))
//	g := ph.Must(t.Morphism()) // equal to f
//
// Package [table] turns results into tables and back, and docs/arrow.md lists
// the columns of each kind. Parquet is in a package of its own, so that a
// notebook cell links it only if it uses it.
package arrowio

import (
	"errors"
	"io"

	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/barmap/barmap/pkg/arrowio/internal/arrowread"
	"github.com/barmap/barmap/pkg/arrowio/internal/tablefile"
	"github.com/barmap/barmap/pkg/table"
)

// Write stores a result, or a [table.Table], in the file at path. It takes
// whatever [table.From] does. The file is either complete or left as it was.
//
// The metadata holds the kind of result, the version of the format and of
// barmap, the field, and any provenance given here, such as
//
//	map[string]string{"source": "survey.csv, rows of 2024"}
func Write(path string, result any, provenance ...map[string]string) error {
	return tablefile.Write(path, result, provenance, EncodeResult)
}

// Encode writes t to w in Arrow's IPC file format (Feather 2), uncompressed.
// The same table always gives the same bytes.
func Encode(w io.Writer, t table.Table) error { return EncodeResult(w, t) }

// EncodeResult is [Encode] for whatever [table.StreamOf] takes. It holds one batch of rows at a time.
func EncodeResult(w io.Writer, result any) error {
	t, err := table.StreamOf(result)
	if err != nil {
		return err
	}
	schema, err := schemaOf(t)
	if err != nil {
		return err
	}
	file, err := ipc.NewFileWriter(&counter{w: w}, ipc.WithSchema(schema))
	if err != nil {
		return err
	}
	if err := batches(t, schema, file.Write); err != nil {
		return err
	}
	return file.Close()
}

// Read returns the table in an Arrow file or stream, whoever wrote it. The
// table's methods, such as [table.Table.Barcodes], rebuild a result. A file in
// a newer version of barmap's format is refused.
func Read(path string) (table.Table, error) {
	return tablefile.Read(path, arrowread.Decode)
}

// A counter lets Arrow's file writer, which seeks only to learn its position,
// write to a pipe.
type counter struct {
	w io.Writer
	n int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.n += int64(n)
	return n, err
}

func (c *counter) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return c.n, nil
}

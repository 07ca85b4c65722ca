// Package parquet writes results as Parquet files, and reads them back. The
// tables are those of package arrowio, with the same columns and metadata.
package parquet

import (
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"github.com/barmap/barmap/internal/arrowread/parquetread"
	"github.com/barmap/barmap/internal/tablefile"
	"github.com/barmap/barmap/pkg/table"
)

// Write stores a result, or a [table.Table], in the file at path, with any
// provenance in its metadata. It takes whatever [table.From] does. The file is
// either complete or left as it was.
func Write(path string, result any, provenance ...map[string]string) error {
	return tablefile.Write(path, result, provenance, Encode)
}

// Encode writes t to w as Parquet, compressed with Snappy. The same table
// always gives the same bytes.
func Encode(w io.Writer, t table.Table) error {
	schema, err := tablefile.Schema(t)
	if err != nil {
		return err
	}
	options := []parquet.WriterProperty{parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false)}
	for _, f := range schema.Fields() {
		if f.Type.ID() == arrow.STRING {
			options = append(options, parquet.WithDictionaryFor(f.Name, true))
		}
	}
	out := &sink{w: w}
	file, err := pqarrow.NewFileWriter(schema, out, parquet.NewWriterProperties(options...),
		pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()))
	if err != nil {
		return err
	}
	if err := tablefile.Batches(t, schema, file.Write); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	return out.err
}

// Read returns the table in a Parquet file, whoever wrote it. The table's
// methods, such as [table.Table.Barcodes], rebuild a result. A file in a newer
// version of barmap's format is refused.
func Read(path string) (table.Table, error) {
	return tablefile.Read(path, parquetread.Decode)
}

// A sink keeps the first error of w to itself. Arrow's Parquet writer panics on
// some failed writes and overlooks others, and would close w if it could.
type sink struct {
	w   io.Writer
	err error
}

func (s *sink) Write(p []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.w.Write(p)
	}
	return len(p), nil
}

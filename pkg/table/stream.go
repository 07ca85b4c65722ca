package table

import (
	"context"
	"errors"
	"io"
	"strconv"

	"github.com/barmap/barmap/internal/resource/parallel"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

// WriteCSV writes the table that [From] makes of a result, as [Table.WriteCSV] does. The bars of
// a homology with no labels or representatives go straight to text, which spares the memory of their table.
func WriteCSV(w io.Writer, result any) error {
	if h, ok := result.(ph.Homology[field.Residue]); ok {
		if all := stretches(h); isPlain(h, all) {
			return writePlain(w, h, all)
		}
	}
	t, err := From(result)
	if err != nil {
		return err
	}
	return t.WriteCSV(w)
}

// A stretch is some features of one degree, from the one at position first.
type stretch struct {
	dim, first int
	features   []ph.Feature[field.Residue]
}

func stretches(h ph.Homology[field.Residue]) (all []stretch) {
	for dim, features := range h.Features {
		for first := 0; first < len(features); first += rowsPerBlock {
			all = append(all, stretch{dim, first, features[first:min(first+rowsPerBlock, len(features))]})
		}
	}
	return all
}

// isPlain reports whether h has bars, all of the form [b,d), and its table says no more of each than its cells.
func isPlain(h ph.Homology[field.Residue], all []stretch) bool {
	if len(all) == 0 || len(h.Labels) > 0 || h.Within != nil || namesOf(h).renumbered {
		return false
	}
	return parallel.For(context.Background(), 0, len(all), func(i int) error {
		for n := range all[i].features {
			if f := &all[i].features[n]; f.Cycle != nil || f.Cocycle != nil || !isPlainBar(&f.Bar) || (ph.Barcode{f.Bar}).Check() != nil {
				return errors.ErrUnsupported
			}
		}
		return nil
	}) == nil
}

// writePlain takes the header and the constant cells from the table of the first bar.
func writePlain(w io.Writer, h ph.Homology[field.Residue], all []stretch) error {
	one := h
	one.Features = [][]ph.Feature[field.Residue]{all[0].features[:1]}
	t, err := fromHomology(one)
	if err != nil {
		return err
	}
	constants := func(columns []Column) (text []byte) {
		for _, c := range columns {
			text = appendCSVText(append(text, ','), c.Text(0))
		}
		return text
	}
	middle, end := constants(t.Columns[t.index("censored")+1:t.index("bar")]), constants(t.Columns[t.index("death"+cellNoun(h.Cells, "death"))+1:])
	return parallel.Write(w, len(all), func(text []byte, block int) []byte {
		if block == 0 {
			text = t.appendCSVRow(text, -1)
		}
		s := all[block]
		for i := range s.features {
			f := &s.features[i]
			text = append(appendInt(text, int64(s.dim)), ',')
			text = append(appendFloat(text, oriented(f.Bar.Birth.Value(), h.Negated), -1), ',')
			text = append(appendFloat(text, oriented(f.Bar.Death.Value(), h.Negated), -1), ',')
			text = append(append(strconv.AppendBool(text, f.Bar.Death.Censored()), middle...), ',')
			text = appendInt(text, int64(s.first+i))
			text = appendNumbers(appendNumbers(text, f.BirthCell), f.DeathCell)
			text = append(append(text, end...), '\n')
		}
		return text
	})
}

// appendNumbers starts a cell, and writes a list in it.
func appendNumbers(text []byte, numbers []int) []byte {
	text = append(text, ',')
	for i, n := range numbers {
		if i > 0 {
			text = append(text, ' ')
		}
		text = appendInt(text, int64(n))
	}
	return text
}

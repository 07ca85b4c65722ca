package dataset

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/barmap/barmap/pkg/dataset/internal/sheet"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// doubtColumns warns of the coordinates that barmap chose, if some look like something else.
func (f *file) doubtColumns(s *sheet.Sheet, coordinates []int) error {
	if err := f.doubtHeader(s); err != nil || len(f.Columns) > 0 || s.Coordinates > 0 {
		return err
	}
	if place := placeColumns(s); place != nil && f.Metric.Is(metric.Straight) {
		return f.doubt("columns %s look like degrees on a globe; give --metric haversine, or --columns%s to keep them flat", s.Titles(place), columnList(s, coordinates))
	}
	axes := slices.DeleteFunc(slices.Clone(coordinates), func(c int) bool { return !isAxis(calledBy(s, c)) })
	fractions := slices.ContainsFunc(coordinates, func(c int) bool { return !holdsWholeNumbers(s, c) })
	outsized := -1
	if fractions {
		outsized = outsizedColumn(s, coordinates)
	}
	var odd, rest []int
	what := ""
	for i, column := range coordinates {
		kind := oddity(s, column, fractions, i == 0 || i == len(coordinates)-1)
		// Beside x and y, one letter may name a further axis, but a word or a colour does not.
		if name := sheet.Fold(calledBy(s, column)); kind == "" && len(axes) >= 2 && (len(name) > 1 || strings.ContainsAny(name, "rgb")) {
			kind = "is none of x, y and z"
		}
		if kind == "" && fractions && endsInColours(s, coordinates, i) {
			kind = "looks like a colour"
		}
		if kind == "" && i >= 3 && endsInNormals(s, coordinates) {
			kind = "looks like part of a normal"
		}
		if kind == "" && column == outsized {
			kind = "holds whole numbers that dwarf the other columns"
		}
		if kind == "" {
			rest = append(rest, column)
		} else if odd = append(odd, column); what == "" {
			what = kind
		}
	}
	if len(odd) == 0 || len(rest) == 0 {
		return nil
	}
	advice := "name the coordinates with --columns" + columnList(s, rest)
	if len(rest) > mostListed && len(odd) == 1 {
		advice += ", or set it aside with --label " + columnWord(s, odd[0])
	}
	if len(odd) > 1 {
		return f.doubt("column %s %s, but it is a coordinate, as are %s; %s", s.Title(odd[0]), what, s.Titles(odd[1:]), advice)
	}
	return f.doubt("column %s %s, but it is a coordinate; %s", s.Title(odd[0]), what, advice)
}

// calledBy returns a column's name, or else the one that a comment gives it.
func calledBy(s *sheet.Sheet, column int) string {
	return cmp.Or(s.Columns[column].Name, s.Columns[column].Remark)
}

func isAxis(name string) bool { return slices.Contains([]string{"x", "y", "z"}, sheet.Fold(name)) }

// oddity says why a column may be no measurement, or returns "". Its numbers
// alone tell only beside fractions, and at either end of the table.
func oddity(s *sheet.Sheet, column int, besideFractions, atEnd bool) string {
	name := calledBy(s, column)
	if s.Rows < 3 || !holdsWholeNumbers(s, column) || isAxis(name) && column < 3 {
		return ""
	}
	const mostClasses, fewestRows = 10, 6
	switch folded := sheet.Fold(name); {
	case isIdentifier(name) || slices.Contains([]string{"index", "idx", "serial", "number", "no", "nr"}, folded):
		return "looks like an identifier"
	case slices.Contains([]string{"class", "label", "labels", "species", "target", "cluster", "group", "category", "type", "subject", "patient", "sample", "frame"}, folded):
		return "looks like a class"
	case !besideFractions || s.Rows < fewestRows || !atEnd && !s.Header:
	case countsFrom(s, column, int(s.At(0, column))):
		return "counts the rows"
	case column == 0 && isShuffledCount(s, column):
		return "looks like an identifier"
	case atEnd:
		var seen []float64
		for row := 0; row < s.Rows && len(seen) <= mostClasses; row++ {
			if v := s.At(row, column); !slices.Contains(seen, v) && !math.IsNaN(v) {
				seen = append(seen, v)
			}
		}
		if len(seen) > 1 && len(seen) <= mostClasses && 3*len(seen) <= s.Rows && slices.Min(seen) >= -1 {
			return "looks like a class"
		}
	}
	return ""
}

// isShuffledCount reports whether a column holds distinct whole numbers with few gaps between them.
func isShuffledCount(s *sheet.Sheet, column int) bool {
	first := s.At(0, column)
	return everyRow(s, column, func(v float64) bool { return math.Abs(v-first) <= 2*float64(s.Rows) }) && isKey(s, column)
}

// endsInColours reports whether the coordinates are a place in space and then
// three or more numbers from 0 to 255, as scanners write them, and the i-th is one of those.
func endsInColours(s *sheet.Sheet, coordinates []int, i int) bool {
	return i >= 3 && len(coordinates) >= 6 && len(coordinates) <= 7 && !slices.ContainsFunc(coordinates[len(coordinates)-3:], func(column int) bool {
		return !everyRow(s, column, func(v float64) bool { return isRowNumber(v) && v <= 255 })
	})
}

// endsInNormals reports whether the coordinates are a place in space and then a vector of length 1.
func endsInNormals(s *sheet.Sheet, coordinates []int) bool {
	if len(coordinates) != 6 || s.Rows < 4 {
		return false
	}
	for row := range s.Rows {
		x, y, z := s.At(row, coordinates[3]), s.At(row, coordinates[4]), s.At(row, coordinates[5])
		if !(math.Abs(x*x+y*y+z*z-1) < 0.01) {
			return false
		}
	}
	return true
}

// outsizedColumn returns the column of whole numbers that alone decides the
// distances, as one of timestamps or postcodes does, or -1.
func outsizedColumn(s *sheet.Sheet, coordinates []int) int {
	const factor, fewestRows = 20, 6
	if s.Rows < fewestRows || !slices.ContainsFunc(coordinates, func(c int) bool { return holdsWholeNumbers(s, c) }) {
		return -1
	}
	widest, first, second := -1, 0.0, 0.0
	for _, column := range coordinates {
		least, largest := math.Inf(1), math.Inf(-1)
		for row := range s.Rows {
			if v := s.At(row, column); !math.IsNaN(v) {
				least, largest = min(least, v), max(largest, v)
			}
		}
		if spread := largest - least; spread > first {
			widest, first, second = column, spread, first
		} else {
			second = max(second, spread)
		}
	}
	if second == 0 || first < factor*second || !holdsWholeNumbers(s, widest) || isAxis(calledBy(s, widest)) {
		return -1
	}
	return widest
}

// holdsWholeNumbers reports whether a column has numbers, and no fractions.
func holdsWholeNumbers(s *sheet.Sheet, column int) bool {
	for row := range s.Rows {
		if v := s.At(row, column); v != math.Trunc(v) && !math.IsNaN(v) {
			return false
		}
	}
	return s.Columns[column].Numbers > 0
}

const mostListed = 12

// columnList returns a space and the value of --columns that names them, or "" if they are too many.
func columnList(s *sheet.Sheet, columns []int) string {
	if len(columns) > mostListed {
		return ""
	}
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = columnWord(s, column)
	}
	return " " + strings.Join(names, ",")
}

// columnWord returns what a flag may call a column.
func columnWord(s *sheet.Sheet, column int) string {
	if name := s.Columns[column].Name; name != "" && shellWord(name) == name && !strings.Contains(name, ",") {
		return name
	}
	return strconv.Itoa(column + 1)
}

package table

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// WriteCSV writes a header and the rows, with cells as [Column.Text] gives them.
//
// Text that a spreadsheet would run as a formula, because it starts with =, +,
// - or @ and is not a plain number, gets an apostrophe in front. Arrow and
// Parquet files hold such text unchanged.
func (t Table) WriteCSV(w io.Writer) error { return WriteCSV(w, t) }

// appendCSVRow takes -1 for the header.
func (t Table) appendCSVRow(text []byte, row int) []byte {
	start := len(text)
	for i := range t.Columns {
		if i > 0 {
			text = append(text, ',')
		}
		switch c := &t.Columns[i]; {
		case row < 0:
			text = appendCSVText(text, c.Name)
		case c.Type != String:
			text = c.appendCell(text, row, -1)
		case c.Offsets == nil && c.Null == nil:
			text = appendCSVText(text, c.Strings[row])
		default:
			text = appendCSVText(text, c.Text(row))
		}
	}
	if len(text) == start && len(t.Columns) == 1 {
		text = append(text, `""`...) // Readers skip an empty line.
	}
	return append(text, '\n')
}

// appendCSVText also quotes semicolons and tabs, at which some spreadsheets
// would start a new cell, and #, at which some readers start a comment.
func appendCSVText(b []byte, s string) []byte {
	if isWord(s) {
		return append(b, s...)
	}
	if isFormula(s) {
		s = "'" + s
	}
	if !strings.ContainsAny(s, ",\"\r\n;\t#") && s == strings.TrimSpace(s) {
		return append(b, s...)
	}
	return append(append(append(b, '"'), strings.ReplaceAll(s, `"`, `""`)...), '"')
}

// isWord reports whether s has nothing but ASCII letters and digits.
func isWord(s string) bool {
	const lowerCase = 'a' - 'A'
	for _, c := range []byte(s) {
		if c-'0' > 9 && (c|lowerCase)-'a' > 25 {
			return false
		}
	}
	return true
}

func isFormula(s string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimSpace(s))
	if !strings.ContainsRune("=+-@＝＋－＠", first) {
		return false
	}
	_, err := strconv.ParseFloat(s, 64)
	return err != nil || strings.Trim(s, "+-.0123456789eE") != ""
}

// String lays the table out in columns, for reading. A long table shows its
// first and last rows, a wide one its first columns, and a long cell its start.
func (t Table) String() string {
	const maxRows, maxColumns = 30, 24
	if err := t.Check(); err != nil {
		return "invalid table: " + err.Error()
	}
	rows := upTo(min(t.Len(), maxRows))
	if t.Len() > maxRows {
		rows[maxRows-6] = -1
		for i := 1; i <= 5; i++ {
			rows[maxRows-i] = t.Len() - i
		}
	}
	lines := make([]string, 1+len(rows))
	for _, c := range t.Columns[:min(len(t.Columns), maxColumns)] {
		cells := []string{printable(c.Name)}
		for _, row := range rows {
			if row < 0 {
				cells = append(cells, "…")
			} else {
				cells = append(cells, printable(c.Short(row)))
			}
		}
		width := 0
		for _, cell := range cells {
			width = max(width, utf8.RuneCountInString(cell))
		}
		if c.Type == String || c.IsList() {
			width = -width // Align left.
		}
		for i, cell := range cells {
			lines[i] += fmt.Sprintf("%*s  ", width, cell)
		}
	}
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	if t.Len() == 0 || t.Len() > maxRows || len(t.Columns) > maxColumns {
		lines = append(lines, fmt.Sprintf("(%d rows, %d columns)", t.Len(), len(t.Columns)))
	}
	return strings.Join(lines, "\n")
}

// printable shortens s, and keeps it from moving a terminal's cursor.
func printable(s string) string {
	const maxWidth = 40
	if utf8.RuneCountInString(s) > maxWidth {
		s = string([]rune(s)[:maxWidth-1]) + "…"
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

package sheet

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/barmap/barmap/internal/memory"
)

// Options settle what a text leaves open. An empty string lets the text decide.
type Options struct {
	Delimiter string // comma, semicolon, tab, space or a character
	Decimal   string // point or comma
	Header    string // yes, no or a line number
	Encoding  string

	AnySeparator bool // numbers may be separated by any mix of punctuation, as in Ripser
	ShortRows    bool // a row may end early, and then its last cells are blank
	MaxMemory    int64
	Notice       func(string) // required
}

// Check reports a setting that has no meaning.
func (o Options) Check() error {
	if _, _, err := parseDelimiter(o.Delimiter); err != nil {
		return err
	}
	if o.Decimal != "" && o.mark() == 0 {
		return fmt.Errorf("unknown decimal mark %s; use point or comma", Quote(o.Decimal))
	}
	if o.Header != "" && o.Header != "yes" && o.Header != "no" && o.headerLine() <= 0 {
		return fmt.Errorf("unknown header %s; use yes, no or the number of its line", Quote(o.Header))
	}
	_, err := codePage(o.Encoding)
	return err
}

// mark returns the decimal mark, or 0 if none is named.
func (o Options) mark() byte {
	switch strings.ToLower(o.Decimal) {
	case "point", "dot", ".":
		return '.'
	case "comma", ",":
		return ','
	}
	return 0
}

func (o Options) headerLine() int {
	line, _ := strconv.Atoi(o.Header)
	return line
}

// A Text is a decoded text file whose dialect is known.
type Text struct {
	name  string
	opts  Options
	start scanner
}

// NewText decodes data, which it takes over, and finds its dialect.
func NewText(name string, data []byte, opts Options) (*Text, error) {
	if err := opts.Check(); err != nil {
		return nil, err
	}
	page, _ := codePage(opts.Encoding)
	data, guessed := toUTF8(data, page)
	if guessed {
		opts.Notice(name + ": the text is not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding or save it as UTF-8")
	}
	data = unixLines(data)
	text := unsafe.String(unsafe.SliceData(data), len(data)) // nothing writes to data from here on

	delimiter, named, _ := parseDelimiter(opts.Delimiter)
	declared, skip := declaredDelimiter(text)
	if !named && skip > 0 {
		delimiter = declared
	} else if !named {
		delimiter = findDelimiter(text, opts)
	}
	t := &Text{name, opts, newScanner(text, dialect{delimiter: delimiter, mark: '.'})}
	t.start.pos = skip
	mark, err := opts.mark(), error(nil)
	if t.start.grouped = mark != 0; mark == 0 {
		mark, err = t.findMark()
	}
	t.start.mark = mark
	return t, err
}

// declaredDelimiter reads the line "sep=;" that tells Excel the delimiter, and
// returns its length, or 0 if text does not start with one.
func declaredDelimiter(text string) (delimiter byte, length int) {
	line, _, _ := strings.Cut(text, "\n")
	if name, ok := strings.CutPrefix(strings.Trim(line, `"`), "sep="); ok {
		if delimiter, named, _ := parseDelimiter(name); named {
			return delimiter, len(line)
		}
	}
	return 0, 0
}

// String returns the whole text, in UTF-8 with line feeds.
func (t *Text) String() string { return t.start.text }

func (t *Text) lineAt(pos int) int { return strings.Count(t.start.text[:pos], "\n") + 1 }

func (t *Text) errorf(pos int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", t.name, t.lineAt(pos), fmt.Errorf(format, args...))
}

// checkRoom reports whether count numbers fit in memory beside the text.
func (t *Text) checkRoom(count int64) error {
	if err := memory.Check(count, 8, t.opts.MaxMemory-int64(len(t.start.text)), "numbers"); err != nil {
		return fmt.Errorf("%s: %w", t.name, err)
	}
	return nil
}

// Sheet reads the text as a table.
func (t *Text) Sheet() (*Sheet, error) {
	l, err := t.findLayout()
	if err != nil {
		return nil, err
	}
	width := len(l.columns)
	body := t.start
	body.pos = l.body
	room := int64(strings.Count(body.text[body.pos:], "\n")+1) * int64(width)
	if !t.opts.ShortRows {
		room = min(room, int64(len(body.text)+1)) // a cell takes at least its delimiter
	}
	if err := t.checkRoom(room); err != nil {
		return nil, err
	}
	sh := &Sheet{Name: t.name, Columns: l.columns, Header: l.named, Values: make([]float64, 0, room)}
	sh.eachText = func(columns []int, visit func(int, int, string)) { body.eachText(sh.Rows, columns, visit) }
	sh.line = func(row int) int { return t.lineAt(rowStart(body, row)) }

	const tail = 4096 // totals are followed by a few empty rows or comments at most
	var cells []cell
	for s := body; s.nextRow(&cells); sh.Rows++ {
		if len(cells) != width || s.unclosed || s.pos-s.rowStart > MaxLine {
			if cells, err = t.fit(&s, cells, width); err != nil {
				return nil, err
			}
		}
		if len(s.text)-s.pos < tail && isTotal(sh, cells, s) {
			t.opts.Notice(t.errorf(s.rowStart, "left out the row of totals").Error())
			break
		}
		sh.addRow(cells)
	}
	t.noticeCommentedRows(sh, body)
	return sh, nil
}

func (s *Sheet) addRow(cells []cell) {
	for i := range cells {
		s.Values = append(s.Values, cells[i].value)
		if cells[i].kind == number {
			s.Columns[i].Numbers++
		} else {
			s.Columns[i].add(s.Rows, cells[i])
		}
	}
}

// fit gives a row the table's width, or says what is wrong with it.
func (t *Text) fit(s *scanner, cells []cell, width int) ([]cell, error) {
	if err := t.checkRecord(s, cells); err != nil {
		return nil, err
	}
	if n := filled(cells); n > width {
		return nil, t.errorf(s.rowStart, "this row has %d values where the others have %d; correct it, put quotes around text that holds the delimiter, or give --delimiter", n, width)
	}
	if len(cells) < width && !t.opts.ShortRows {
		return nil, t.errorf(s.rowStart, "this row has %d values where the others have %d; complete it, start it with # if it is a remark, or leave such rows out with --drop-missing", len(cells), width)
	}
	for len(cells) < width {
		cells = append(cells, cell{value: math.NaN()})
	}
	return cells[:width], nil
}

// checkRecord reports an open quote or a passed limit in the record just read.
func (t *Text) checkRecord(s *scanner, cells []cell) error {
	switch {
	case s.unclosed:
		return t.errorf(s.rowStart, "a quote opens here and never closes; close it, or remove it")
	case len(cells) > MaxColumns:
		return t.errorf(s.rowStart, "this row has more than the limit of %d columns; if it lists a triangle of distances, give --format lower-distance or upper-distance", MaxColumns)
	case s.pos-s.rowStart > MaxLine:
		return t.errorf(s.rowStart, "this line is longer than the limit of %s; put each row on a line of its own", memory.Format(MaxLine))
	}
	return nil
}

// isTotal reports whether a row is the last, is called a total, and is one in
// some column. The scanner stands behind the row.
func isTotal(sh *Sheet, cells []cell, s scanner) bool {
	if sh.Rows < 2 || !slices.ContainsFunc(cells, saysTotal) || s.nextRow(new([]cell)) {
		return false
	}
	for column, c := range cells {
		sum := 0.0
		for row := range sh.Rows {
			sum += sh.At(row, column)
		}
		if math.Abs(sum-c.value) <= 1e-3*math.Abs(sum) {
			return true
		}
	}
	return false
}

func saysTotal(c cell) bool {
	if c.kind != word {
		return false
	}
	name := Fold(c.text)
	return strings.HasSuffix(name, "total") || name == "totals" || name == "sum"
}

// noticeCommentedRows speaks up if a label such as "#12" made its row a comment.
func (t *Text) noticeCommentedRows(sh *Sheet, s scanner) {
	if len(sh.Columns) < 2 || !sh.Columns[0].IsText() {
		return
	}
	for {
		n := strings.Index(s.text[max(s.pos-1, 0):], "\n#")
		if n < 0 {
			return
		}
		start := max(s.pos-1, 0) + n + 1
		s.pos = start
		if cells := s.record(nil); isComment(s.text[start:]) && len(cells) == len(sh.Columns) && count(cells, number) > 0 {
			t.opts.Notice(t.errorf(start, "lines that start with # are comments; to keep this row, put its label in quotes").Error())
			return
		}
	}
}

func (s scanner) eachText(rows int, columns []int, visit func(row, column int, text string)) {
	var cells []cell
	for row := 0; row < rows && s.nextRow(&cells); row++ {
		for _, column := range columns {
			if column < len(cells) {
				visit(row, column, strings.Clone(unescapeFormula(cells[column].text)))
			}
		}
	}
}

// unescapeFormula removes the apostrophe that keeps a spreadsheet from running text.
func unescapeFormula(text string) string {
	if len(text) > 1 && text[0] == '\'' && strings.IndexByte("=+-@", text[1]) >= 0 {
		return text[1:]
	}
	return text
}

func rowStart(s scanner, row int) int {
	var cells []cell
	for i := 0; i <= row && s.nextRow(&cells); i++ {
	}
	return s.rowStart
}

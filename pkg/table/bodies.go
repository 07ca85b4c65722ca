package table

import (
	"slices"

	"github.com/barmap/barmap/pkg/ph"
)

// addBodies adds each row's body, if any has one: its size, its centre, the number of its cells, and their numbers end to end.
func addBodies(s *sheet, suffix string, sets []*vertexNames, at func(row int) (*ph.Body, *vertexNames)) {
	body := func(row int) *ph.Body { b, _ := at(row); return b }
	if !s.some(func(row int) bool { return body(row) != nil }) {
		return
	}
	s.add(Column{Name: "body_size" + suffix, Type: Float}, func(c *Column, row int) bool {
		return body(row) != nil && appendIf(&c.Floats, body(row).Size, true)
	})
	s.add(listOf("body_centre"+suffix, Float), func(c *Column, row int) bool {
		if body(row) == nil || body(row).Centre == nil {
			return false
		}
		c.Floats = append(c.Floats, body(row).Centre...)
		return true
	})
	s.add(Column{Name: "body_cells" + suffix, Type: Int}, func(c *Column, row int) bool {
		return body(row) != nil && appendIf(&c.Ints, int64(len(body(row).Cells)), true)
	})
	s.cells("body", suffix, sets, func(row int) ([]int, *vertexNames) {
		if b, in := at(row); b != nil {
			return slices.Concat(b.Cells...), in
		}
		return nil, nil
	})
}

// bodies returns the function that reads a row's body as addBodies wrote it, or nil if the table has none.
func (s *cellSource) bodies() func(row int) ph.Body {
	size, centre, count := s.optional("body_size"+s.suffix), s.optional("body_centre"+s.suffix), s.optional("body_cells"+s.suffix)
	if !size.present {
		return nil
	}
	cells := s.numbers("body")
	return func(row int) (b ph.Body) {
		if !size.has(row) {
			return b
		}
		b.Size, b.Centre = size.float(row), list(centre, row, (*reader).float)
		if numbers := cells(row); len(numbers) > 0 && count.has(row) {
			n := count.index(row)
			if n == 0 || len(numbers)%n != 0 {
				count.fail(row, "%d cells do not fit the %d numbers of the body", n, len(numbers))
				return b
			}
			b.Cells = slices.Collect(slices.Chunk(ph.Cell(numbers), len(numbers)/n))
		}
		return b
	}
}

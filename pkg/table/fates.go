package table

import "github.com/barmap/barmap/pkg/ph"

// mostRepeated is the length of the longest list of parts that stands in the row of each. A longer one stands
// in the first row only, and the others hold its first bar: thousands of specks in a mask can merge into one.
const mostRepeated = 32

// fates adds each row's fate, or none for nil, with the bars of each side that take part in it.
func (s *sheet) fates(suffixA, suffixB string, at func(row int) (f *ph.Fate, dim int)) {
	holders := map[*ph.Fate]bool{} // the fates whose rows hold a long list
	held := [2]map[place]bool{{}, {}}
	for row := range s.rows {
		f, dim := at(row)
		for side := 0; f != nil && side < 2; side++ {
			if parts := [2][]int{f.A, f.B}[side]; len(parts) > mostRepeated && !held[side][place{dim, parts[0]}] {
				held[side][place{dim, parts[0]}], holders[f] = true, true
			}
		}
	}
	s.add(Column{Name: "fate", Type: String}, func(c *Column, row int) bool {
		f, _ := at(row)
		return f != nil && appendIf(&c.Strings, f.Kind.String(), true)
	})
	for side, suffix := range []string{suffixA, suffixB} {
		s.intLists("fate_bars"+suffix, func(row int) []int {
			f, _ := at(row)
			if f == nil {
				return nil
			}
			parts := [2][]int{f.A, f.B}[side]
			if len(parts) > mostRepeated && !holders[f] {
				return parts[:1]
			}
			return parts
		})
	}
}

// fates returns the function that reads the fate in a row for one degree.
func (s *source) fates(dim int, sides [2]listing, suffixA, suffixB string) func(row, partner int) ph.Fate {
	kinds, columns := s.required("fate"), [2]*reader{s.optional("fate_bars" + suffixA), s.optional("fate_bars" + suffixB)}
	long := [2]map[int][]int{{}, {}} // by their first bar
	for side, l := range sides {
		for _, row := range l.rows[dim] {
			if ids := list(columns[side], row, (*reader).index); len(ids) > mostRepeated {
				long[side][ids[0]] = l.findAll(dim, ids)
			}
		}
	}
	return func(row, partner int) ph.Fate {
		f := ph.Fate{Kind: fateKind(kinds, row), Partner: partner}
		for side, parts := range [2]*[]int{&f.A, &f.B} {
			ids := list(columns[side], row, (*reader).index)
			if several := f.Kind == [2]ph.FateKind{ph.Merges, ph.Splits}[side]; several && len(ids) == 1 && long[side][ids[0]] != nil {
				*parts = long[side][ids[0]]
			} else {
				*parts = sides[side].findAll(dim, ids)
			}
		}
		return f
	}
}

func fateKind(c *reader, row int) ph.FateKind {
	word := c.word(row)
	for kind := ph.Stays; kind <= ph.IsNew; kind++ {
		if kind.String() == word {
			return kind
		}
	}
	c.fail(row, "%.40q is not stays, shrinks, grows, splits, merges, vanishes or new", word)
	return ph.Stays
}

// findAll returns the positions of the bars with those ids, without those that were filtered out.
func (l listing) findAll(dim int, ids []int) (positions []int) {
	for _, id := range ids {
		if i := l.find(dim, id); i >= 0 {
			positions = append(positions, i)
		}
	}
	return positions
}

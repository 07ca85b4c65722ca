package cubical

// pairCells finds the death of every class up to degree MaxDim. The lowest and the highest degree
// come from the two forests, so only degree 1 of a volume needs a matrix.
func (m *morse) pairCells() error {
	top := m.axes - 1
	views := 1
	if top > 0 && m.MaxDim > 0 {
		views = 2
	}
	err := m.each("merging components", views, func(i int) (err error) {
		m.forests[i], err = m.grow(i == 1)
		return err
	})
	if err != nil {
		return err
	}
	m.deaths[0] = m.forests[0].saddle[1:]
	if views == 1 {
		return nil
	}
	holes := m.forests[1]
	m.deaths[top] = large[int32](len(m.cells[top]))
	for node := int32(1); int(node) < len(holes.saddle); node++ {
		m.deaths[top][holes.saddle[node]-1] = holes.nodes.turn(node)
	}
	if top == 1 {
		return nil
	}
	return m.pairLoops()
}

// pairLoops pairs the edges and squares of a volume that the forests have left. Leaving out
// the squares that open a cavity is clearing (Chen and Kerber), and leaving out the edges that join
// components is compression (Bauer, Kerber and Reininghaus). Cycles need those edges.
func (m *morse) pairLoops() error {
	joins := make([]bool, len(m.cells[1])+1)
	for _, edge := range m.deaths[0] {
		joins[edge] = true
	}
	x, err := m.boundaries(1, false,
		func(square int32) bool { return m.deaths[2][square-1] == 0 },
		func(edge int32) bool { return m.wantLoops || !joins[edge] })
	if err != nil {
		return err
	}
	pivots, _, err := x.reduce(false)
	if err != nil {
		return err
	}
	m.deaths[1] = pivots[1:]
	if m.wantLoops {
		m.loops = x.columns
	}
	return nil
}

// A pair is a bar, as the ranks of the critical cells at its ends. The death is 0 for the first vertex.
type pair struct{ birth, death int32 }

func (m *morse) birthKey(degree int, p pair) uint64 { return m.cells[degree][p.birth-1].key }

func (m *morse) deathKey(degree int, p pair) uint64 {
	if p.death == 0 {
		return maskedKey
	}
	return m.cells[degree+1][p.death-1].key
}

// positivePairs returns the pairs of a degree that have positive length: by the value of the birth,
// then by that of the death, then by the rank of the birth.
func (m *morse) positivePairs(degree int) []pair {
	pairs := large[pair](len(m.cells[degree+1]) + 1)[:0]
	var tied, spare []keyedCell // the death key and the rank of cells that are born together
	flush := func() {
		if len(spare) < len(tied) {
			spare = make([]keyedCell, cap(tied))
		}
		for _, t := range sortByKey(tied, spare[:len(tied)]) {
			pairs = append(pairs, pair{t.cell, m.deaths[degree][t.cell-1]})
		}
		tied = tied[:0]
	}
	var born uint64
	for i, death := range m.deaths[degree] {
		if death == 0 && degree > 0 {
			continue
		}
		p := pair{int32(i + 1), death}
		if key := m.birthKey(degree, p); key != born {
			flush()
			born = key
		}
		if key := m.deathKey(degree, p); key > born {
			tied = append(tied, keyedCell{key, p.birth})
		}
	}
	flush()
	return pairs
}

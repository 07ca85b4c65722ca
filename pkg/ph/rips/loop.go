package rips

import "math/bits"

// shortestLoop returns a cycle with the fewest edges among those whose longest
// edge has the given rank. That edge's ends must be connected before it comes
// in. The search spreads from both ends, always on the side that has less to do.
func (c *flagComplex[T]) shortestLoop(s *scanner, rank uint32) []term[T] {
	ends := [2]uint32{c.edges[rank].A, c.edges[rank].B}
	if s.visits == nil {
		s.visits = make([][2]visit, c.n)
	}
	frontier, next := &s.frontiers, s.frontiers[2]
	for side, v := range ends {
		s.visits[v][side], frontier[side] = visit{v, rank + 1}, append(frontier[side][:0], v)
	}
	var loop []term[T]
	// step adds the edge from u to v, or from v to u on side 1.
	step := func(side int, u, v uint32) {
		if u > v {
			side++
		}
		loop = append(loop, term[T]{c.pack(c.rank(u, v), nil, 0), c.Signed(side, 1)})
	}
	for {
		side := 0
		if len(frontier[1]) < len(frontier[0]) {
			side = 1
		}
		next = next[:0]
		for _, u := range frontier[side] {
			for _, v := range s.neighbours(u, rank) {
				if s.visits[v][side].search == rank+1 {
					continue
				}
				s.visits[v][side], next = visit{u, rank + 1}, append(next, v)
				if s.visits[v][1-side].search != rank+1 {
					continue
				}
				step(1, ends[0], ends[1])
				for side, end := range ends {
					for at := v; at != end; at = s.visits[at][side].from {
						step(side, s.visits[at][side].from, at)
					}
				}
				frontier[2] = next
				return collect(c.K, loop)
			}
		}
		frontier[side], next = next, frontier[side]
	}
}

// A visit says from where a vertex was reached, in the search for the loop of one less than a rank.
type visit struct{ from, search uint32 }

// neighbours is [scanner.scan] for one vertex and the ranks below one, but leaves the joins alone.
func (s *scanner) neighbours(v, before uint32) []uint32 {
	if s.stride != 0 {
		return s.scan([]uint32{v}, 0, before-1)
	}
	hits := s.hits[:0]
	for _, b := range s.blocks[s.start[v]:s.start[v+1]] {
		for mask, at := b.mask, b.first; mask != 0; mask, at = mask&(mask-1), at+1 {
			if s.ranks[at] < before {
				hits = append(hits, b.id*64+uint32(bits.TrailingZeros64(mask)))
			}
		}
	}
	return hits
}

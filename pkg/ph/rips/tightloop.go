package rips

import (
	"encoding/binary"
	"math"
	"slices"
)

// homologousLoop returns the shortest closed walk through the birth edge
// that is homologous to a cycle early in the bar's life, or nil if
// it finds none soon.
//
// It is the A* search on pairs of a vertex and the signature of the way there.
// The distance to the goal guides it, so where the triangle inequality fails
// the walk may not be the very shortest.
func (t *tightener[T]) homologousLoop(cycle []term[T]) []term[T] {
	const mostSteps = 1 << 14
	ends := make([]uint32, 2)
	t.unpack(t.born, ends)
	start, goal := ends[1], ends[0]
	first := cycle[slices.IndexFunc(cycle, func(s term[T]) bool { return s.key == t.born })]
	along := func(u, v uint32) term[T] {
		ends[0], ends[1] = u, v
		coeff := t.Signed(sortVertices(ends), first.coeff)
		return term[T]{t.keyFor(ends), coeff}
	}
	var signature []value
	for _, s := range cycle {
		signature = t.sign(signature, earlyInLife, s)
	}
	var known signatures
	wanted := known.number(signature)

	type state struct {
		vertex    uint32
		signature int
	}
	type step struct {
		state
		length float64
		from   int
	}
	steps := []step{{state{start, known.number(t.sign(nil, earlyInLife, first))}, 0, -1}}
	best := map[state]int{steps[0].state: 0}
	// The queue orders steps by their estimate, and then by their number.
	queue := heap[[1]uint64]{{}}
	for len(queue) > 0 && len(steps) < mostSteps && t.Ctx.Err() == nil {
		at := int(queue.pop().key.tail[0])
		here := steps[at]
		if best[here.state] != at {
			continue
		}
		if here.state == (state{goal, wanted}) {
			loop := []term[T]{first}
			for ; here.from >= 0; here = steps[here.from] {
				loop = append(loop, along(steps[here.from].vertex, here.vertex))
			}
			return collect(t.K, loop)
		}
		for v, length := range t.steps(here.vertex) {
			next := step{state{v, here.signature}, here.length + length, at}
			if e := along(here.vertex, v); len(t.values(e.key, earlyInLife)) > 0 {
				next.signature = known.number(t.sign(known.list[here.signature], earlyInLife, e))
			}
			if old, seen := best[next.state]; seen && steps[old].length <= next.length {
				continue
			}
			left := t.distance(v, goal)
			if math.IsInf(left, 1) {
				left = t.distance(start, goal)
			}
			best[next.state] = len(steps)
			queue.push(term[[1]uint64]{key: key[[1]uint64]{head: math.Float64bits(next.length + left), tail: [1]uint64{uint64(len(steps))}}})
			steps = append(steps, next)
		}
	}
	return nil
}

// signatures numbers the signatures that a search has met.
type signatures struct {
	list    [][]value
	numbers map[string]int
	name    []byte
}

func (s *signatures) number(signature []value) int {
	s.name = s.name[:0]
	for _, v := range signature {
		s.name = binary.AppendUvarint(binary.AppendUvarint(s.name, uint64(v.column)), uint64(v.coeff))
	}
	n, ok := s.numbers[string(s.name)]
	if !ok {
		if s.numbers == nil {
			s.numbers = map[string]int{}
		}
		n = len(s.list)
		s.numbers[string(s.name)], s.list = n, append(s.list, signature)
	}
	return n
}

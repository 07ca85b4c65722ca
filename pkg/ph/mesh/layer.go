package mesh

import (
	"fmt"
	"math"
	"sort"

	"github.com/barmap/barmap/internal/resource/memory"
)

// none stands for a simplex or a vertex that is not there.
const none = -1

// nones returns a list of n that are all none.
func nones(n int) []int32 { return memory.Filled[int32](n, none) }

// A layer holds the simplices of one dimension, in the order of the filtration.
type layer struct {
	ranks []int32 // of each simplex in turn, descending
	size  int     // the number of vertices of a simplex
	// The simplices whose highest rank is r are those from start[r] to start[r+1].
	start []int32
}

func (l *layer) Len() int { return len(l.ranks) / l.size }

func (l *layer) at(i int32) []int32 { return l.ranks[int(i)*l.size:][:l.size] }

// Less orders the simplices of one run.
func (l *layer) Less(i, j int) bool { return compare(l.at(int32(i)), l.at(int32(j))) < 0 }

func (l *layer) Swap(i, j int) {
	a, b := l.at(int32(i)), l.at(int32(j))
	for k := range a {
		a[k], b[k] = b[k], a[k]
	}
}

// compare is slices.Compare for two simplices of one run, whose highest ranks are equal.
func compare(a, b []int32) int32 {
	for k := 1; k < len(a); k++ {
		if a[k] != b[k] {
			return a[k] - b[k]
		}
	}
	return 0
}

// put is copy for a few ranks, for which a call would take longer.
func put(to, from []int32) {
	for k, r := range from { //nolint:staticcheck // copy is what this avoids
		to[k] = r
	}
}

// find returns the position of the simplex with these descending ranks, or none.
func (l *layer) find(ranks []int32) int32 {
	for low, high := l.start[ranks[0]], l.start[ranks[0]+1]; low < high; {
		middle := low + (high-low)/2
		switch order := compare(l.at(middle), ranks); {
		case order == 0:
			return middle
		case order < 0:
			low = middle + 1
		default:
			high = middle
		}
	}
	return none
}

// settle sorts the run from lo to hi, drops its repeats, and moves it back to
// begin at first. It returns the new end. spare has room for a simplex.
func (l *layer) settle(first, lo, hi int32, spare []int32) (end int32) {
	const long = 32 // Up to there, inserting each simplex is quicker.
	if hi-lo > long {
		sort.Sort(&layer{size: l.size, ranks: l.ranks[int(lo)*l.size : int(hi)*l.size]})
	}
	end = first
	for i := lo; i < hi; i++ {
		put(spare, l.at(i))
		at := end
		for at > first && compare(spare, l.at(at-1)) < 0 {
			at--
		}
		if at > first && compare(spare, l.at(at-1)) == 0 {
			continue
		}
		for k := int(end)*l.size - 1; k >= int(at)*l.size; k-- {
			l.ranks[k+l.size] = l.ranks[k]
		}
		put(l.at(at), spare)
		end++
	}
	return end
}

// newLayer lists the faces with size vertices, 2 or more, of some simplices, once each.
// rank has that of each vertex, of which n have one, and the others none.
func (j *job) newLayer(simplices [][]int, rank []int32, n, size int) (*layer, error) {
	var count float64 // with repeats
	for i, faces := 0, 0.0; i < len(simplices); i++ {
		if i == 0 || len(simplices[i]) != len(simplices[i-1]) {
			faces = choose(len(simplices[i]), size)
		}
		count += faces
	}
	if count > math.MaxInt32 {
		return nil, memory.Errorf("the simplices have over two thousand million faces of dimension %d; lower the degree", size-1)
	}
	if err := j.take(4 * (int(count)*size + 2*n)); err != nil {
		return nil, err
	}

	// A counting sort by the highest rank leaves short runs to be sorted.
	stage := fmt.Sprintf("simplices of dimension %d", size-1)
	l := &layer{size: size, start: memory.Large[int32](n + 1)}
	err := j.eachFace(stage, simplices, rank, size, func(faces []int32) {
		for i := 0; i < len(faces); i += size {
			l.start[faces[i]+1]++
		}
	})
	if err != nil {
		return nil, err
	}
	for r := range n {
		l.start[r+1] += l.start[r]
	}
	l.ranks = memory.Large[int32](int(l.start[n]) * size)
	next := append(memory.Room[int32](n+1), l.start...)
	err = j.eachFace("", simplices, rank, size, func(faces []int32) {
		for ; len(faces) > 0; faces = faces[size:] {
			put(l.at(next[faces[0]]), faces[:size])
			next[faces[0]]++
		}
	})

	kept, spare := int32(0), make([]int32, size)
	for r := 0; r < n && err == nil; r++ {
		l.start[r], kept = kept, l.settle(kept, l.start[r], l.start[r+1], spare)
		err = j.Tick("", r, n)
	}
	l.start[n], l.ranks = kept, l.ranks[:int(kept)*size]
	return l, err
}

// choose returns the number of subsets of k things among n.
func choose(n, k int) float64 {
	subsets := 1.0
	for i := 0; i < k && subsets > 0; i++ {
		subsets = subsets * float64(n-i) / float64(i+1)
	}
	return subsets
}

// eachFace visits each face with size vertices of each simplex, as descending ranks.
// It hands over many at a time, end to end, so that the visitor's cache misses overlap.
func (j *job) eachFace(stage string, simplices [][]int, rank []int32, size int, visit func(faces []int32)) error {
	const batch = 1 << 12
	var ranks, faces []int32
	add := func(more []int32) {
		if faces = more; len(faces) > batch {
			visit(faces)
			faces = faces[:0]
		}
	}
	face := make([]int32, size)
	var extend func(filled, from int)
	extend = func(filled, from int) {
		for i := from; i <= len(ranks)-(size-filled); i++ {
			if face[filled] = ranks[i]; filled+1 < size {
				extend(filled+1, i+1)
			} else {
				add(append(faces, face...))
			}
		}
	}
	for i, s := range simplices {
		if err := j.Tick(stage, i, len(simplices)); err != nil {
			return err
		}
		ranks = ranks[:0]
		for _, v := range s {
			if rank[v] != none {
				ranks = append(ranks, rank[v])
			}
		}
		if len(ranks) == 3 && size <= 3 {
			add(appendOfTriangle(faces, ranks, size))
		} else {
			sortDescending(ranks)
			extend(0, 0)
		}
	}
	visit(faces)
	return nil
}

// appendOfTriangle appends a triangle or its edges. It is the common case, and sorts without a branch.
func appendOfTriangle(faces, ranks []int32, size int) []int32 {
	x, y, z := ranks[0], ranks[1], ranks[2]
	high, middle, low := max(x, y, z), max(min(x, y), min(max(x, y), z)), min(x, y, z)
	if size == 3 {
		return append(faces, high, middle, low)
	}
	return append(faces, high, middle, high, low, middle, low)
}

// sortDescending sorts a short list, and returns the number of swaps that it took.
func sortDescending[V int32 | int](list []V) (swaps int) {
	for i := 1; i < len(list); i++ {
		for k := i; k > 0 && list[k] > list[k-1]; k-- {
			list[k], list[k-1] = list[k-1], list[k]
			swaps++
		}
	}
	return swaps
}

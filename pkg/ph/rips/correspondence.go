package rips

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph/internal/nearby"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// A Correspondence gives each point of two spaces, A and B, a partner in the other.
type Correspondence struct {
	// Forward[i] is the point of B for point i of A, and Backward[i] is the
	// point of A for point i of B.
	Forward, Backward []int
}

func (c Correspondence) String() string {
	return fmt.Sprintf("correspondence between %d and %d points", len(c.Forward), len(c.Backward))
}

// ByRows pairs the points that came from the same row, as for one set of things
// measured twice. Both spaces must have the same rows.
func ByRows(a, b metric.Space) (Correspondence, error) {
	if err := checkBoth(a, b); err != nil {
		return Correspondence{}, err
	}
	if a.Len() != b.Len() {
		return Correspondence{}, fmt.Errorf("there are %d points in A and %d in B, so they cannot be paired by rows; pair them by nearest points", a.Len(), b.Len())
	}
	forward, missing := sameKeys(a.Len(), a.Row, b.Len(), b.Row)
	if missing >= 0 {
		return Correspondence{}, fmt.Errorf("row %d (from 0) is in A but was left out of B, so they cannot be paired by rows", a.Row(missing))
	}
	return ByMap(a, b, forward)
}

// ByNearest gives each point the nearest one of the other set, the first in
// case of a tie. Both must be points with the same number of coordinates.
func ByNearest(a, b metric.Space) (Correspondence, error) {
	if err := checkBoth(a, b); err != nil {
		return Correspondence{}, err
	}
	p, q, ok := comparablePoints(a, b)
	if !ok {
		return Correspondence{}, errors.New("nearest points need coordinates, as many in A as in B; pair by rows, or give the map")
	}
	if (p.Len() == 0) != (q.Len() == 0) {
		return Correspondence{}, errors.New("one of A and B has no points, so those of the other have no nearest one")
	}
	if err := checkBoth(p.With(q.Metric), q.With(p.Metric)); err != nil {
		return Correspondence{}, err
	}
	forward, err := nearby.Nearest(context.Background(), p, q, 0)
	if err != nil {
		return Correspondence{}, err
	}
	backward, err := nearby.Nearest(context.Background(), q, p, 0)
	return Correspondence{forward, backward}, err
}

// BySubset sends each point of a to the same point of b, and completes that as
// [ByMap] does. Points are the same if their coordinates are equal. Spaces
// without coordinates are compared by their labels.
func BySubset(a, b metric.Space) (Correspondence, error) {
	forward, err := locate(a, b)
	if err != nil {
		return Correspondence{}, err
	}
	return ByMap(a, b, forward)
}

// ByMap completes a map from a to b: each point of b goes back to the first
// point of a whose image is nearest to it. If a is empty there is no way back,
// and Backward is nil.
func ByMap(a, b metric.Space, forward []int) (Correspondence, error) {
	if err := checkBoth(a, b); err != nil {
		return Correspondence{}, err
	}
	if err := checkVertexMap(forward, "A", a, "B", b); err != nil || len(forward) == 0 {
		return Correspondence{}, err
	}
	backward := slices.Repeat([]int{-1}, b.Len())
	for i, p := range slices.Backward(forward) {
		backward[p] = i
	}
	var rest []int
	for p, i := range backward {
		if i < 0 {
			rest = append(rest, p)
		}
	}
	nearest, err := nearby.NearestWithin(context.Background(), metric.Plain(b), rest, forward, 0)
	if err != nil {
		return Correspondence{}, err
	}
	for at, p := range rest {
		backward[p] = nearest[at]
	}
	return Correspondence{slices.Clone(forward), backward}, nil
}

func comparablePoints(a, b metric.Space) (p, q *metric.Points, ok bool) {
	p, _ = metric.Plain(a).(*metric.Points)
	q, _ = metric.Plain(b).(*metric.Points)
	return p, q, p != nil && q != nil && (p.Dim == q.Dim || p.Len() == 0 || q.Len() == 0)
}

// locate finds each point of a in b.
func locate(a, b metric.Space) ([]int, error) {
	if err := checkBoth(a, b); err != nil {
		return nil, err
	}
	_, aHasCoordinates := metric.Plain(a).(*metric.Points)
	_, bHasCoordinates := metric.Plain(b).(*metric.Points)
	p, q, ok := comparablePoints(a, b)
	var to []int
	var missing int
	switch {
	case ok:
		to, missing = sameKeys(p.Len(), coordinates(p), q.Len(), coordinates(q))
	case aHasCoordinates && bHasCoordinates:
		return nil, fmt.Errorf("there are %d coordinates in A and %d in B, so A is no subset of B; choose the same columns", p.Dim, q.Dim)
	case metric.NamesOf(a).Labels == nil && metric.NamesOf(a).Rows == nil:
		return nil, errors.New("the points of A have neither coordinates nor labels to find them in B by; pair by rows, or give the map")
	default:
		to, missing = sameKeys(a.Len(), a.Label, b.Len(), b.Label)
	}
	if missing < 0 {
		return to, nil
	}
	name := ""
	if metric.NamesOf(a).Labels != nil {
		name = fmt.Sprintf(", %q,", a.Label(missing))
	}
	return nil, fmt.Errorf("row %d (from 0) of A%s is not in B, so A is no subset of B; add it, or pair by nearest points", a.Row(missing), name)
}

// coordinates returns a function that gives equal strings for equal points.
func coordinates(p *metric.Points) func(int) string {
	var bytes []byte
	return func(i int) string {
		bytes = bytes[:0]
		for _, x := range p.At(i) {
			if x == 0 {
				x = 0 // not -0
			}
			bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(x))
		}
		return string(bytes)
	}
}

// sameKeys sends each of n things to one of m with the same key. Repeats go to
// successive repeats while those last. missing is the first that has none, or -1.
func sameKeys[K comparable](n int, keyOfA func(int) K, m int, keyOfB func(int) K) (to []int, missing int) {
	first, repeat := make(map[K]int, m), make([]int, m)
	for i := m - 1; i >= 0; i-- {
		k := keyOfB(i)
		repeat[i] = i
		if later, ok := first[k]; ok {
			repeat[i] = later
		}
		first[k] = i
	}
	to = make([]int, n)
	for i := range to {
		k := keyOfA(i)
		p, ok := first[k]
		if !ok {
			return nil, i
		}
		to[i], first[k] = p, repeat[p]
	}
	return to, -1
}

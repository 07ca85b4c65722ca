package alpha

import (
	"errors"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph/internal/geometry"
	"github.com/barmap/barmap/pkg/ph/internal/nearby"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// A cover says that the balls around one set lie in larger balls around another.
type cover struct {
	to       []int   // by point of the first: the nearest of the other
	distance float64 // the greatest between such points
	// margin is far more than the rounding of any radius or distance. With it,
	// what holds of the true bars holds of the rounded ones. It is 0 if distance is.
	margin float64
}

// shift is how much larger the balls are taken.
func (c cover) shift() float64 { return c.distance + c.margin }

func pointAt(p *metric.Points, i int) (x geometry.Point) {
	copy(x[:], p.At(i))
	return x
}

// coverBy returns the cover of a by b.
func (j *job) coverBy(b, a *metric.Points) (c cover, err error) {
	if to, missing := locate(a, b); missing < 0 {
		return cover{to: to}, nil
	}
	if b.Len() == 0 {
		return c, errors.New("one of A and B has no points, so no balls around them hold those of the other")
	}
	if c.to, err = nearby.Nearest(j.Ctx, a, b, j.Threads); err != nil {
		return c, err
	}
	for i, nearest := range c.to {
		if x, y := pointAt(a, i), pointAt(b, nearest); x != y {
			c.distance = max(c.distance, 2*geometry.EdgeRadius(&x, &y))
		}
	}
	c.margin = max(0x1p-46*extent(a, b), 0x1p-1060)
	return c, nil
}

// extent returns the diagonal of the box around two sets that have points. No bar ends later.
func extent(a, b *metric.Points) (diagonal float64) {
	for axis := range a.Dim {
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range []*metric.Points{a, b} {
			for point := range slices.Chunk(p.Coords, p.Dim) {
				low, high = min(low, point[axis]), max(high, point[axis])
			}
		}
		diagonal = math.Hypot(diagonal, high-low)
	}
	return diagonal
}

// locate finds each point of a in b. missing is the first that is not there, or -1.
func locate(a, b *metric.Points) (to []int, missing int) {
	// Rows that were picked from a table are still in its order, and one pass finds them.
	to = make([]int, 0, a.Len())
	for i := 0; i < b.Len() && len(to) < a.Len(); i++ {
		if slices.Equal(a.At(len(to)), b.At(i)) {
			to = append(to, i)
		}
	}
	if len(to) == a.Len() {
		return to, -1
	}
	at := make(map[geometry.Point]int32, b.Len())
	for i := range b.Len() {
		at[pointAt(b, i)] = int32(i)
	}
	for i := len(to); i < a.Len(); i++ {
		found, ok := at[pointAt(a, i)]
		if !ok {
			return nil, i
		}
		to = append(to, int(found))
	}
	return to, -1
}

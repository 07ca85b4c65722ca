package ph

import (
	"fmt"
	"strings"
)

// A Point is a bar without the sides of its ends.
type Point struct {
	Birth, Death float64
}

// A Diagram is a plain persistence diagram: a multiset of points above the
// diagonal. The decorated diagram of a module is its [Barcode].
type Diagram []Point

// Diagram returns the plain diagram of bc, in the order of the bars. Bars of
// length zero, such as [1,1], have no point (Moy, section 2.4).
func (bc Barcode) Diagram() Diagram { return bc.ShiftedDiagram(0) }

// ShiftedDiagram returns the plain diagram with each birth e earlier and each
// death e later, for e ≥ 0. It undoes [Barcode.Smooth] for the bars longer than
// 2e (Moy, section 7).
func (bc Barcode) ShiftedDiagram(e float64) Diagram {
	var d Diagram
	for _, b := range bc {
		if wide := b.shrink(-e); b.Length() > 0 && wide.Birth.value < wide.Death.value {
			d = append(d, Point{wide.Birth.value, wide.Death.value})
		}
	}
	return d
}

// Barcode returns a bar [b,d) for each point. The ε-matchings of such bars are
// exactly those of the diagrams (Moy, section 2.5).
func (d Diagram) Barcode() Barcode {
	var bc Barcode
	for _, p := range d {
		bc = append(bc, Span(p.Birth, p.Death))
	}
	return bc
}

// String writes p as "(0, 4)".
func (p Point) String() string {
	return fmt.Sprintf("(%s, %s)", formatNumber(p.Birth), formatNumber(p.Death))
}

// String lists every point in order.
func (d Diagram) String() string {
	points := make([]string, len(d))
	for i, p := range d {
		points[i] = p.String()
	}
	return "{" + strings.Join(points, ", ") + "}"
}

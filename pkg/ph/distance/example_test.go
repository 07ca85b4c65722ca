package distance_test

import (
	"context"
	"fmt"
	"math"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/distance"
	"github.com/barmap/barmap/pkg/ph/field"
)

func ExampleBottleneck() {
	a := ph.Barcode{ph.Span(0, 10), ph.Span(4, 5)}
	b := ph.Barcode{ph.Span(1, 12)}
	r := ph.Must(distance.Bottleneck(context.Background(), a, b))
	fmt.Println(r)
	fmt.Println(r.Matching.Pairs, r.Matching.Check())
	// Output:
	// bottleneck distance 2, with 1 pair
	// [{0 0}] <nil>
}

// The bar [0,2] contains a closed interval of length 2, so a 1-matching would
// have to pair it. Any larger ε need not.
func ExampleBottleneck_notAttained() {
	closed := ph.Barcode{{Birth: ph.Before(0), Death: ph.After(2)}}
	fmt.Println(ph.Must(distance.Bottleneck(context.Background(), closed, nil)))
	// Output:
	// bottleneck distance 1, not attained (ε = 1.0000000000000002 works), with 0 pairs
}

// The modules of the example in section 5 of Moy's paper.
func ExampleInterleaving() {
	u := ph.Barcode{ph.Span(0, 5), ph.Span(0, 4)}
	v := ph.Barcode{ph.Span(1, 5), ph.Span(1, 4)}
	w := ph.Must(distance.Interleaving(context.Background(), field.Z2, u, v))
	fmt.Println(w)
	fmt.Println(w.Interleaving.Epsilon, w.Interleaving.Check())
	// Output:
	// interleaving distance 1, with 2 pairs
	// 1 <nil>
}

func ExampleWasserstein() {
	a := ph.Barcode{ph.Span(0, 20)}
	b := ph.Barcode{ph.Span(3, 24)}
	fmt.Println(ph.Must(distance.Wasserstein(context.Background(), a, b, distance.Options{})))
	fmt.Println(ph.Must(distance.Wasserstein(context.Background(), a, b, distance.Options{Order: 2, Norm: 2, RelativeError: 0.01})))
	// Output:
	// Wasserstein distance (order 1, norm inf) 4, with 1 pair
	// Wasserstein distance (order 2, norm 2) 5, at most 1% too large, with 1 pair
}

func ExamplePairwise() {
	barcodes := []ph.Barcode{{ph.Span(0, 4)}, {ph.Span(0, 5)}, nil}
	fmt.Println(ph.Must(distance.Pairwise(context.Background(), barcodes, distance.Options{Order: math.Inf(1)})))
	// Output:
	// distances between 3 barcodes
	//   0    1    2
	//   1    0  2.5
	//   2  2.5    0
}

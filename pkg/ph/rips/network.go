package rips

import (
	"context"
	"reflect"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/body"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// CompareNamed says which feature of a is which of b, for two networks or tables of
// distances on one scale. Both are mapped into the space that [metric.UnionByName]
// gives, so their nodes may differ, and may come in any order.
func CompareNamed(ctx context.Context, a, b metric.Space, opts Options) (ph.Registration[field.Residue], error) {
	j, err := newJobForTwo(ctx, a, b, opts)
	if err != nil {
		return ph.Registration[field.Residue]{}, err
	}
	common, err := metric.UnionByName(a, b)
	if err != nil {
		return ph.Registration[field.Residue]{}, err
	}
	if reflect.DeepEqual(a, b) { // The union has its nodes in another order, in which loops that tie have a far denser matrix.
		common.Space, common.To = a, [2][]int{sparse.Range(a.Len()), sparse.Range(a.Len())}
	}
	return j.register([2]metric.Space{a, b}, common, body.Meeting{Common: &common})
}

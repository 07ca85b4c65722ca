package table_test

import (
	"fmt"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/table"
)

func ExampleFrom() {
	domain, codomain := ph.Barcode{ph.Span(1, 4), ph.Span(2, 5)}, ph.Barcode{ph.Span(0, 3)}
	f := ph.Must(ph.FromRows(field.Q, domain, codomain, [][]int{{1, -2}}))

	t := ph.Must(table.From(f))
	fmt.Println(ph.Must(t.Select("row", "col", "value", "birth_domain", "death_domain")))
	fmt.Println(ph.Must(table.Over(field.Q, t).Morphism()).Equal(f))
	// Output:
	// row  col  value  birth_domain  death_domain
	//   0    0  1                 1             4
	//   0    1  -2                2             5
	// true
}

func ExampleStack() {
	before := ph.Must(table.From(ph.Barcode{ph.Span(0, 1), ph.Span(0, 2.5)}))
	after := ph.Must(table.From(ph.Barcode{ph.Span(0, 3)}))

	both := ph.Must(table.Stack(table.Strings("group", []string{"before", "after"}), before, after))
	fmt.Println(both)
	fmt.Println(ph.Must(ph.Must(both.Where("group", "after")).Barcode()))
	// Output:
	// group   birth  death  censored  bar
	// before      0      1     false    0
	// before      0    2.5     false    1
	// after       0      3     false    0
	// {[0,3)}
}

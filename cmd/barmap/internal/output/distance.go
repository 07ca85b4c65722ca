package output

import (
	"fmt"
	"math"

	"github.com/barmap/barmap/internal/job"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/distance"
	"github.com/barmap/barmap/pkg/table"
	"github.com/barmap/barmap/pkg/viz"
)

// Distances returns the result of barmap distance.
func Distances(r job.Distances) Result {
	if r.Matrices != nil {
		return pairwise{r}
	}
	return twoDiagrams{r}
}

// distanceName returns the name of a distance, and the sentences that define it.
func distanceName(o distance.Options) (name string, lead []string) {
	lead = []string{"Each bar is moved to its partner or, without one, to the diagonal."}
	if math.IsInf(o.Order, 1) {
		return "Bottleneck distance", append(lead, fmt.Sprintf("The distance is the longest move, in the %s, under the best matching.", normName(o.Norm)))
	}
	lead = append(lead, fmt.Sprintf("The distance is the %v-norm of all moves, each in the %s, under the best matching.", o.Order, normName(o.Norm)))
	if o.RelativeError > 0 {
		lead = append(lead, fmt.Sprintf("It may be too large by up to %.6g%%.", 100*o.RelativeError))
	}
	return "Wasserstein distance", lead
}

func normName(p float64) string {
	if math.IsInf(p, 1) {
		return "maximum norm"
	}
	return fmt.Sprintf("%v-norm", p)
}

type twoDiagrams struct{ job.Distances }

func (r twoDiagrams) digest(table.Table) digest {
	name, lead := distanceName(r.Options)
	values, matchings := r.Split()
	t := table.Distances(values)
	t.Columns = append(t.Columns, matchedCounts(matchings).Columns[1:]...)
	return digest{title: name + " between " + nameList(r.Names, "diagram"), lead: lead, listings: []listing{{"In each degree", t}}}
}

// figures draws the matching of each degree that has a bar.
func (r twoDiagrams) figures(draws ...func(ph.Matching) viz.Figure) []viz.Item {
	var items []viz.Item
	for dim, result := range r.Results {
		if m := result.Matching; dim == 0 || len(m.A)+len(m.B) > 0 {
			for _, draw := range draws {
				items = append(items, draw(m).Names(shortNames(r.Names...)...).Title(fmt.Sprintf("Degree %d: distance %.6g", dim, result.Distance)))
			}
		}
	}
	return items
}

func (r twoDiagrams) picture() ([]viz.Item, error) { return r.figures(viz.MatchingDiagram), nil }

func (r twoDiagrams) sections() ([]viz.Item, error) {
	intro := viz.Markdown("## The best matching\n\nIt pairs bars that are close, whichever features they stand for. " +
		"To pair a feature with itself, give the data to `barmap compare`.")
	return append([]viz.Item{intro}, r.figures(viz.MatchingDiagram, viz.Matching)...), nil
}

type pairwise struct{ job.Distances }

func (r pairwise) digest(table.Table) digest {
	const mostShown = 6
	name, lead := distanceName(r.Options)
	s := digest{title: name + "s between " + nameList(r.Names, "diagram"), lead: lead}
	n, short := min(len(r.Names), mostShown), shortNames(r.Names...)
	for dim, matrix := range r.Matrices {
		l := listing{caption: fmt.Sprintf("Degree %d", dim)}
		if n < len(r.Names) {
			l.caption += fmt.Sprintf(", between the first %d", n)
		}
		labels := make([]string, n)
		l.table.Columns = []table.Column{table.Strings(job.GroupColumn, labels)}
		for i := range n {
			labels[i] = fmt.Sprintf("%d: %s", i, short[i])
			l.table.Columns = append(l.table.Columns, table.Floats(fmt.Sprint(i), matrix[i][:n]))
		}
		s.listings = append(s.listings, l)
	}
	return s
}

func (r pairwise) picture() ([]viz.Item, error) {
	name, _ := distanceName(r.Options)
	var items []viz.Item
	for dim, matrix := range r.Matrices {
		items = append(items, viz.Distances(matrix).Names(shortNames(r.Names...)...).Title(fmt.Sprintf("%ss in degree %d", name, dim)))
	}
	return items, nil
}

func (r pairwise) sections() ([]viz.Item, error) {
	figures, err := r.picture()
	return append([]viz.Item{viz.Markdown("## All distances")}, figures...), err
}

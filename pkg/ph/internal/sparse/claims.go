package sparse

import (
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/field"
)

// Claims is Gaussian elimination in which the caller chooses the pivots: a
// column claims a row, and is then used to clear that row in all later columns.
type Claims[E any] struct {
	k       field.Field[E]
	sum     *Column[E]
	turn    []int32 // of each row: 1 + its place in claimed, or 0
	claimed []claim[E]
	pending bitTree // of turns
	// Each rest is written at the start of store, which moves past it if it is claimed.
	store  []Term[E]
	stored int // the length of the latest rest, if it is in store
}

// storeBlock is how many terms are allocated at a time.
const storeBlock = 1 << 12

// A claim is a column that is zero in all the rows that were claimed before it.
type claim[E any] struct {
	pivot Term[E]
	col   []Term[E]
}

// NewClaims returns an elimination in which none of the rows is claimed.
func NewClaims[E any](k field.Field[E], rows int) *Claims[E] {
	return &Claims[E]{k: k, sum: NewColumn(k, rows), turn: memory.Large[int32](rows), claimed: memory.Room[claim[E]](rows), pending: newBitTree(rows + 1)}
}

// Has reports whether a row is claimed.
func (c *Claims[E]) Has(row int32) bool { return c.turn[row] != 0 }

// Rest returns what is left of a column once the claimed rows are cleared.
// Unless it is claimed, the result is valid until the next call.
func (c *Claims[E]) Rest(col []Term[E]) []Term[E] {
	c.stored = 0
	if c.await(col, 0); c.pending.size == 0 {
		return col
	}
	c.sum.add(c.k.One(), col)
	for c.pending.size > 0 {
		turn := c.pending.least()
		c.pending.flip(turn)
		if other := c.claimed[turn-1]; c.sum.has(other.pivot.Row) {
			value := c.sum.one
			if !c.sum.binary {
				value = c.sum.values[other.pivot.Row]
			}
			c.sum.add(c.sum.cancel(value, other.pivot.Value), other.col)
			c.await(other.col, turn)
		}
	}
	if c.stored = c.sum.size; c.stored > len(c.store) {
		c.store = make([]Term[E], max(c.stored, storeBlock))
	}
	return slices.Clip(c.sum.drain(c.store[:0]))
}

// await notes the rows of col that were claimed after the given turn.
func (c *Claims[E]) await(col []Term[E], after int32) {
	for _, t := range col {
		if turn := c.turn[t.Row]; turn > after && !c.pending.has(turn) {
			c.pending.flip(turn)
		}
	}
}

// Claim makes rest[at] a pivot. rest is the latest result of [Claims.Rest].
func (c *Claims[E]) Claim(rest []Term[E], at int) {
	c.store, c.stored = c.store[c.stored:], 0
	c.claimed = append(c.claimed, claim[E]{rest[at], rest})
	c.turn[rest[at].Row] = int32(len(c.claimed))
}

package cache_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/barmap/barmap/pkg/cache"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/chain"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
)

// calls counts the runs of the functions below.
var calls atomic.Int64

func describe(_ context.Context, _ ph.Progress, values ...any) (string, error) {
	calls.Add(1)
	return fmt.Sprint(len(values)), nil
}

func filler(n, _ int) string {
	calls.Add(1)
	return strings.Repeat("x", n)
}

func failing() (int, error) {
	calls.Add(1)
	return 0, os.ErrClosed
}

func readText(path string) (string, error) {
	data, err := os.ReadFile(path)
	return string(data), err
}

type secretive struct{ Shown, hidden int }

func secret() (secretive, error) { return secretive{1, 2}, nil }

func typeName[E any]() (string, error) { return fmt.Sprintf("%T", *new(E)), nil }

func emptyCache(t *testing.T) string {
	dir := t.TempDir()
	t.Setenv("BARMAP_CACHE", dir)
	t.Setenv("BARMAP_CACHE_SIZE", "")
	calls.Store(0)
	return dir
}

func wantCalls(t *testing.T, want int64) {
	t.Helper()
	if got := calls.Load(); got != want {
		t.Fatalf("computed %d times, want %d", got, want)
	}
}

func entries(dir string) []string {
	return ph.Must(filepath.Glob(filepath.Join(dir, "*.result")))
}

func ExampleFunc() {
	square := ph.Must(metric.NewPoints([][]float64{{0, 0}, {3, 0}, {3, 4}, {0, 4}}))
	if err := os.Setenv("BARMAP_CACHE", "off"); err != nil { // An example should leave nothing behind.
		return
	}
	homology := cache.Func(rips.Homology)
	h := ph.Must(homology(context.Background(), square, rips.Options{MaxDim: 1}))
	fmt.Println(h.Features[1][0].Bar)
	// Output: [4,5)
}

func TestAStoredMapEqualsAComputedOne(t *testing.T) {
	dir := emptyCache(t)
	corners := [][]float64{{0, 0}, {3, 0}, {3, 4}, {0, 4}}
	a, b := ph.Must(metric.NewPoints(corners)), ph.Must(metric.NewPoints(append(corners, []float64{1.5, -0.5})))
	opts := rips.Options{MaxDim: 1, Modulus: 3, Cycles: true, Threshold: new(4.9)}
	want := ph.Must(rips.Inclusion(t.Context(), a, b, opts))
	for range 2 {
		got := ph.Must(cache.Func(rips.Inclusion)(t.Context(), a, b, opts))
		if !got.Degree(1).Equal(want.Degree(1)) || fmt.Sprint(got, got.Domain.Features) != fmt.Sprint(want, want.Domain.Features) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if len(entries(dir)) != 1 {
		t.Errorf("the cache has %v", entries(dir))
	}
}

func TestTheLibrarysGenericFunctionsAreCached(t *testing.T) {
	dir := emptyCache(t)
	edge := ph.Must(chain.Simplicial(field.Q, []chain.Simplex{{Vertices: []int{0}}, {Vertices: []int{1}}, {Vertices: []int{0, 1}, Birth: 2}}))
	for range 2 {
		h := ph.Must(cache.Func(chain.Homology[field.Rat])(t.Context(), edge, chain.Options{}))
		if got := h.Degree(0); !slices.Contains(got, ph.Span(0, 2)) || len(entries(dir)) != 1 {
			t.Errorf("got %v, and the cache has %v", got, entries(dir))
		}
	}
}

func TestArgumentsCountByContent(t *testing.T) {
	emptyCache(t)
	distinct := func() [][]any {
		return [][]any{
			{}, {nil}, {1}, {1.0}, {int8(1)}, {1, 2}, {[]int{1, 2}}, {"ab", "c"}, {"a", "bc"}, {[]int(nil)}, {[]int{}},
			{new(0.0)}, {(*float64)(nil)}, {secretive{1, 2}}, {secretive{1, 3}}, {[][]float64{{1}, {2}}}, {[][]float64{{1, 2}, {}}},
			{map[int]int{1: 2, 3: 4, 5: 6, 7: 8}}, {map[int]int{1: 4, 3: 2, 5: 6, 7: 8}}, {filler}, {failing},
			{metric.Euclidean}, {metric.Cosine}, {rips.Options{}}, {rips.Options{MaxDim: 1}},
		}
	}
	for _, ctx := range []context.Context{t.Context(), context.Background()} {
		for _, values := range distinct() {
			ph.Must(cache.Func(describe)(ctx, func(string, int, int) { _ = ctx }, values...))
		}
		wantCalls(t, int64(len(distinct())))
	}
}

func TestAFileCountsByContent(t *testing.T) {
	path := filepath.Join(emptyCache(t), "input")
	for _, text := range []string{"one", "two"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := ph.Must(cache.Func(readText)(path)); got != text {
			t.Errorf("got %q, want %q", got, text)
		}
	}
}

func TestErrorsAreNotRemembered(t *testing.T) {
	emptyCache(t)
	for range 2 {
		if _, err := cache.Func(failing)(); !errors.Is(err, os.ErrClosed) {
			t.Errorf("got %v", err)
		}
	}
	wantCalls(t, 2)
}

func TestWhatCannotBeCachedSaysWhy(t *testing.T) {
	emptyCache(t)
	ring := []any{nil}
	ring[0] = ring
	errorOf := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"function literal":  errorOf(cache.Func(func() (int, error) { return len(ring), nil })()),
		"method value":      errorOf(cache.Func(os.Stdin.Stat)()),
		"export its fields": errorOf(cache.Func(secret)()),
		"is generic":        errorOf(cache.Func(typeName[int])()),
		"chan int":          errorOf(cache.Func(describe)(t.Context(), nil, make(chan int))),
		"contains itself":   errorOf(cache.Func(describe)(t.Context(), nil, ring)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for n := range 2 {
		if got := cache.Func(func() int { return n })(); got != n {
			t.Errorf("a literal without an error result gave %d, want %d", got, n)
		}
	}
}

func TestADamagedEntryIsComputedAgain(t *testing.T) {
	dir := emptyCache(t)
	f := cache.Func(filler)
	want := f(20, 0)
	path := entries(dir)[0]
	whole := ph.Must(os.ReadFile(path))
	for i := range whole {
		flipped := append([]byte{}, whole...)
		flipped[i] ^= 1
		if err := os.WriteFile(path, [][]byte{flipped, whole[:i]}[i%2], 0o600); err != nil {
			t.Fatal(err)
		}
		if computed, stored := f(20, 0), f(20, 0); computed != want || stored != want {
			t.Fatalf("damage at byte %d changed the result", i)
		}
		wantCalls(t, int64(i+2))
	}
}

func TestTheLongestUnusedMakeRoom(t *testing.T) {
	dir := emptyCache(t)
	t.Setenv("BARMAP_CACHE_SIZE", "25K")
	mine := filepath.Join(dir, "notes.txt")
	if err := os.WriteFile(mine, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	f := cache.Func(filler)
	for _, id := range []int{1, 2, 1, 3, 1} { // Two fit, so 3 replaces 2.
		for _, path := range entries(dir) { // File times can be too coarse to tell calls apart.
			_ = os.Chtimes(path, time.Time{}, ph.Must(os.Stat(path)).ModTime().Add(-time.Minute))
		}
		f(10000, id)
	}
	wantCalls(t, 3)
	if f(30000, 0); len(entries(dir)) != 2 {
		t.Errorf("after a result that is too large, the cache has %v", entries(dir))
	}
	if err := cache.Clear(); err != nil || len(entries(dir)) > 0 {
		t.Errorf("Clear: %v, %v", err, entries(dir))
	}
	if _, err := os.Stat(mine); err != nil {
		t.Error(err)
	}
}

func TestWithoutAFolderResultsAreComputed(t *testing.T) {
	emptyCache(t)
	for _, dir := range []string{"off", filepath.Join(os.DevNull, "cache")} {
		t.Setenv("BARMAP_CACHE", dir)
		if cache.Func(filler)(1, 0)+cache.Func(filler)(1, 0) != "xx" {
			t.Errorf("%s gives a wrong result", dir)
		}
	}
	wantCalls(t, 4)
}

func TestConcurrentCalls(t *testing.T) {
	emptyCache(t)
	t.Setenv("BARMAP_CACHE_SIZE", "4K")
	f := cache.Func(filler)
	var all sync.WaitGroup
	for i := range 40 {
		all.Go(func() {
			if n := 1000 + i%5; len(f(n, 0)) != n {
				t.Errorf("call %d got another's result", i)
			}
		})
	}
	all.Wait()
}

package cache_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/barmap/barmap/internal/notebook/notebooktest"
	"github.com/barmap/barmap/internal/notebook/runner"
	"github.com/barmap/barmap/pkg/ph"
)

func TestCellsShareResultsUntilTheCodeChanges(t *testing.T) {
	emptyCache(t)
	lib := t.TempDir()
	err := errors.Join(
		os.WriteFile(filepath.Join(lib, "go.mod"), []byte("module example.invalid/lib\ngo 1.21\n"), 0o600),
		os.WriteFile(filepath.Join(lib, "lib.go"), []byte("package lib\nconst Offset = 0\n"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	const call = "%%\nfmt.Println(cache.Func(slow)(ctx, 3))"
	nb := notebooktest.New(
		strings.Replace(runner.ModuleLine, "$GONB_DIR/..", ph.Must(filepath.Abs("../..")), 1)+`
!*go mod edit -require example.invalid/lib@v0.0.0 -replace example.invalid/lib="$GONB_DIR"
var ctx, n = context.Background(), 1
const factor = 2
type scaler struct{}
func (scaler) times(n int) int { return factor * n + lib.Offset }
func slow(_ context.Context, n int) (int, error) { fmt.Print("computed "); return scaler{}.times(n), ctx.Err() }
`+call,
		"func unrelated() { log.Print() }\n"+call+"\nunrelated()",
		"const factor = 3\n"+call,
		"!printf 'package lib\\nconst Offset = 1\\n' > lib.go\n"+call,
		"func (scaler) times(int) int { return n }\n"+call,
	)
	if _, err := runner.Run(t.Context(), nb, runner.Options{Dir: lib, Env: []string{"GOPROXY=off"}}); err != nil {
		t.Fatal(err)
	}
	want := "computed 6 <nil>\n6 <nil>\ncomputed 9 <nil>\ncomputed 10 <nil>\n0 cache: slow uses the variable n,"
	if got := notebooktest.Printed(nb); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

package dataset_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/dataset"
)

type options = dataset.Options

// save writes content to a new file of that name, and returns its path.
func save[T string | []byte](t testing.TB, name string, content T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// read passes content to a reader as a file "f.csv", and returns the notices too.
func read[R any](t testing.TB, reader func(string, ...options) (R, error), content string, opts options) (R, string) {
	t.Helper()
	var notices strings.Builder
	opts.Notice = func(message string) { notices.WriteString(message + "\n") }
	result, err := reader(save(t, "f.csv", content), opts)
	if err != nil {
		t.Fatal(err)
	}
	return result, notices.String()
}

// A refusal is a file that a reader must refuse, and the parts of the message.
type refusal struct {
	content string
	opts    options
	says    []string
}

func refuses[R any](t *testing.T, reader func(string, ...options) (R, error), cases map[string]refusal) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			result, err := reader(save(t, "f.csv", c.content), c.opts)
			if err == nil {
				t.Fatalf("got %v, want an error", result)
			}
			mentions(t, err.Error(), append(c.says, "f.csv")...)
			if strings.Count(err.Error(), "\n") > 1 {
				t.Errorf("the error has more than two lines: %v", err)
			}
		})
	}
}

func says(parts ...string) []string { return parts }

func mentions(t testing.TB, message string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(message, part) {
			t.Errorf("%q does not mention %q", message, part)
		}
	}
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func gzipped(t testing.TB, content string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(content)); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

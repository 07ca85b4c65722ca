// Package docker_test checks the Docker files as far as that needs no engine.
package docker_test

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func run(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return string(out)
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDockerfilePassesHadolint(t *testing.T) {
	if _, err := exec.LookPath("hadolint"); err != nil {
		t.Skip("hadolint is not on the PATH")
	}
	run(t, "hadolint", "Dockerfile")
}

func TestComposeFileIsValid(t *testing.T) {
	compose := []string{"docker", "compose"}
	if exec.Command("docker", "compose", "version").Run() != nil {
		compose = []string{"docker-compose"}
		if _, err := exec.LookPath(compose[0]); err != nil {
			t.Skip("neither docker compose nor docker-compose is installed")
		}
	}
	config := run(t, compose[0], append(compose[1:], "-f", "compose.yaml", "config")...)
	if !strings.Contains(config, "127.0.0.1") {
		t.Errorf("the port is not bound to loopback:\n%s", config)
	}
}

func TestJupyterIsPrivate(t *testing.T) {
	compose := read(t, "compose.yaml")
	ports := regexp.MustCompile(`(?m)^ +- "?(.*:8888)"?$`).FindAllSubmatch(compose, -1)
	if len(ports) != 1 || string(ports[0][1]) != "127.0.0.1:8888:8888" {
		t.Errorf("the published ports are %q", ports)
	}
	setting := regexp.MustCompile(`(?im)^[^#\n]*(token|password|network_mode).*`)
	if line := setting.Find(append(compose, read(t, "Dockerfile")...)); line != nil {
		t.Errorf("Jupyter's defaults are changed by %s", line)
	}
}

// buildContext copies what Dockerfile.dockerignore lets through.
func buildContext(t *testing.T, to string) {
	t.Helper()
	root := os.DirFS("..")
	for _, rule := range regexp.MustCompile(`(?m)^!(.*)`).FindAllSubmatch(read(t, "Dockerfile.dockerignore"), -1) {
		names, err := fs.Glob(root, string(rule[1]))
		if err != nil || len(names) == 0 {
			t.Fatalf("%s matches nothing (%v)", rule[0], err)
		}
		for _, name := range names {
			from, target := filepath.Join("..", name), filepath.Join(to, name)
			if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
				t.Fatal(err)
			}
			run(t, "cp", "-R", from, target)
		}
	}
}

func TestInstalledBarmapOutlivesItsClone(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("it compiles barmap three times; set CI=true to run it")
	}
	tmp := t.TempDir()
	clone, first, second := filepath.Join(tmp, "clone"), filepath.Join(tmp, "first"), filepath.Join(tmp, "another place", "second")
	buildContext(t, clone)
	t.Setenv("GOBIN", filepath.Join(tmp, "bin"))
	t.Setenv("PATH", filepath.Join(tmp, "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("BARMAP_CACHE", filepath.Join(tmp, "cache"))
	t.Setenv("GOPROXY", "off")
	run(t, "sh", filepath.Join(clone, "docker", "install.sh"), clone, first)

	page := read(t, filepath.Join(first, "tour.html"))
	for _, dir := range []string{clone, first} {
		if err := os.RemoveAll(dir); err != nil {
			t.Fatal(err)
		}
	}
	run(t, "barmap", "init", second)
	t.Chdir(second)
	run(t, "barmap", "report", "notebooks/01-tour.ipynb", "-o", "tour.html")
	if !bytes.Equal(read(t, "tour.html"), page) {
		t.Error("the tour differs from one folder to another")
	}
	if !bytes.Contains(page, []byte("airports_all.csv")) {
		t.Error("the tour does not name its input")
	}
}

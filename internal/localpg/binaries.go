package localpg

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

const oldestMajor = 14

// usualPlaces are those of Debian, Red Hat, Homebrew, Postgres.app, Alpine and a build from source.
var usualPlaces = []string{
	"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin",
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin", "/Applications/Postgres.app/Contents/Versions/*/bin",
	"/usr/libexec/postgresql*", "/usr/local/pgsql/bin",
}

// storedMajor returns 0 if there is no data yet.
func storedMajor(data string) (int, error) {
	text, err := os.ReadFile(filepath.Join(data, "PG_VERSION"))
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(strings.TrimSpace(string(text)))
}

var majorPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// installed returns the folder of the wanted major version, or of the newest if wanted is 0.
func installed(ctx context.Context, wanted int) (found string) {
	folders := append(filepath.SplitList(os.Getenv("PATH")), matching(usualPlaces)...)
	newest := oldestMajor - 1
	for _, folder := range folders {
		if _, err := os.Stat(filepath.Join(folder, "initdb")); err != nil || !filepath.IsAbs(folder) {
			continue
		}
		version, _ := exec.CommandContext(ctx, filepath.Join(folder, "postgres"), "--version").Output()
		if match := majorPattern.FindSubmatch(version); match != nil {
			if major, _ := strconv.Atoi(string(match[1])); major > newest && (wanted == 0 || major == wanted) {
				found, newest = folder, major
			}
		}
	}
	return found
}

func matching(patterns []string) (paths []string) {
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern)
		paths = append(paths, matches...)
	}
	return paths
}

package testbed

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Root is the repository's folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Recording reads a real reply from the folder beside the repository. The
// recordings are not ours to publish, so the test is skipped without them.
func Recording(t testing.TB, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(Root(), "..", "shared", "recordings", name))
	if errors.Is(err, os.ErrNotExist) {
		t.Skip("the recordings are absent")
	}
	Must(t, err)
	return content
}

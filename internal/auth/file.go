package auth

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const formatVersion = 1

// The reasons why a credentials file gives no login.
var (
	ErrNoLogin     = errors.New("no login is stored")
	ErrDamaged     = errors.New("the credentials file is cut short or damaged")
	ErrNewerFormat = errors.New("the credentials file was written by a newer release")
)

type contents struct {
	FormatVersion int `json:"format_version"`
	Login
}

// File is a credentials file. Reading needs no lock, because it is only ever
// replaced whole.
type File struct{ Path string }

// NewFile names the file at path, or the default one if path is empty.
func NewFile(path string) (File, error) {
	folder := func() (string, error) { return "", nil }
	if path == "" {
		folder, path = os.UserConfigDir, "terraform-provider-smartthings/credentials.json"
	} else if rest, found := strings.CutPrefix(path, "~/"); found {
		folder, path = os.UserHomeDir, rest
	}
	parent, err := folder()
	if err != nil {
		return File{}, fmt.Errorf("cannot place the credentials file (%w); set SMARTTHINGS_CREDENTIALS_FILE to a full path", err)
	}
	path, err = filepath.Abs(filepath.Join(parent, path))
	// All names for one file must share one lock, and a link must survive a save.
	if target, linkErr := filepath.EvalSymlinks(path); linkErr == nil {
		path = target
	}
	return File{path}, err
}

// Load reads the stored login.
func (f File) Load() (Login, error) {
	raw, err := os.ReadFile(f.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return Login{}, fmt.Errorf("%w at %s", ErrNoLogin, f.Path)
	}
	if err != nil {
		return Login{}, fmt.Errorf("cannot read the credentials file: %w", err)
	}
	var stored contents
	err = json.Unmarshal(toUTF8(raw), &stored)
	switch {
	case stored.FormatVersion > formatVersion:
		return Login{}, fmt.Errorf("%w (%s has format %d, and this one reads %d); upgrade the provider, or use another file",
			ErrNewerFormat, f.Path, stored.FormatVersion, formatVersion)
	case err != nil:
		return Login{}, fmt.Errorf("%w: %s %s", ErrDamaged, f.Path, flaw(err))
	case stored.FormatVersion < 1, stored.Platform == "", stored.APIURL == "", stored.AccessToken == "":
		return Login{}, fmt.Errorf("%w: %s lacks one of format_version, platform, api_url and access_token", ErrDamaged, f.Path)
	}
	return stored.Login, nil
}

// flaw stands in for the decoder's own error, which can quote the file's secrets.
func flaw(err error) string {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Sprintf("stops being JSON at byte %d", syntax.Offset)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return "has a value of the wrong type in " + cmp.Or(strings.TrimPrefix(mistyped.Field, "Login."), "place of its object")
	}
	return "has a time that is not written like 2026-01-31T12:00:00Z"
}

// toUTF8 undoes what editors do on saving. JSON begins with ASCII, so a zero
// in the first two bytes marks UTF-16 even with no byte-order mark.
func toUTF8(raw []byte) []byte {
	fallback := unicode.UTF8
	switch bytes.IndexByte(raw, 0) {
	case 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(fallback.NewDecoder()), raw)
	if err != nil {
		return raw
	}
	return text
}

// CheckWritable reports whether a login could be saved, and changes nothing.
func (f File) CheckWritable(ctx context.Context) error {
	return f.locked(ctx, f.rehearse)
}

// Remove deletes the stored login. The lock file stays, because another
// process may be waiting on it.
func (f File) Remove(ctx context.Context) error {
	if _, err := os.Stat(f.Path); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w at %s", ErrNoLogin, f.Path)
	}
	return f.locked(ctx, func() error {
		if err := f.rehearse(); err != nil && !errors.Is(err, ErrNewerFormat) {
			return err
		}
		return os.Remove(f.Path)
	})
}

// locked runs change under a lock that the system drops if the process dies.
func (f File) locked(ctx context.Context, change func() error) error {
	if err := os.MkdirAll(filepath.Dir(f.Path), 0o700); err != nil {
		return f.unwritable(err)
	}
	lock := flock.New(f.Path + ".lock")
	if _, err := lock.TryLockContext(ctx, 20*time.Millisecond); err != nil {
		if ctx.Err() != nil {
			return fmt.Errorf("waiting for another process to finish with %s: %w", f.Path, err)
		}
		return f.unwritable(err)
	}
	defer lock.Close()
	return change()
}

// rehearse proves that a save will work before a single-use grant is spent on it.
func (f File) rehearse() error {
	if _, err := f.Load(); err != nil && !errors.Is(err, ErrNoLogin) && !errors.Is(err, ErrDamaged) {
		return err
	}
	if err := f.writeDraft(make([]byte, 4096)); err != nil {
		return f.unwritable(err)
	}
	return os.Remove(f.draftPath())
}

func (f File) save(login Login) error {
	text, err := json.MarshalIndent(contents{formatVersion, login}, "", "  ")
	if err != nil {
		return err
	}
	if err := f.writeDraft(append(text, '\n')); err != nil {
		return f.unwritable(err)
	}
	if err := os.Rename(f.draftPath(), f.Path); err != nil {
		return f.unwritable(err)
	}
	return nil
}

// draftPath is fixed, so that a draft left by a killed process is swept up by
// the next holder of the lock.
func (f File) draftPath() string { return f.Path + ".draft" }

func (f File) writeDraft(text []byte) error {
	if err := os.Remove(f.draftPath()); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	draft, err := os.OpenFile(f.draftPath(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = draft.Write(text)
	return errors.Join(err, draft.Sync(), draft.Close())
}

func (f File) unwritable(cause error) error {
	return fmt.Errorf("cannot write the credentials file %s: %w; make its folder writable, or use a file elsewhere", f.Path, cause)
}

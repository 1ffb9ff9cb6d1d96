package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"time"

	"terraform-provider-smartthings/internal/auth"
	"terraform-provider-smartthings/internal/client"
)

// settings declares the flag that names the credentials file.
func (a App) settings(flags *flag.FlagSet) *client.Settings {
	settings := &client.Settings{Getenv: a.Getenv}
	flags.StringVar(&settings.CredentialsFile, "credentials-file", "",
		"`FILE` that holds the login (default SMARTTHINGS_CREDENTIALS_FILE, or one in your configuration folder)")
	return settings
}

// storedClient uses the login in file, whatever token the environment has.
func (a App) storedClient(file auth.File) (*client.Client, error) {
	if _, err := file.Load(); err != nil {
		return nil, file.Explain(err, auth.Login{Platform: "PLATFORM"})
	}
	return client.New(client.Settings{CredentialsFile: file.Path, UserAgent: program + "/" + a.Version})
}

func (a App) token(flags *flag.FlagSet) func(context.Context) error {
	settings := a.settings(flags)
	return func(ctx context.Context) error {
		file, err := settings.File()
		if err != nil {
			return err
		}
		stored, err := a.storedClient(file)
		if err != nil {
			return err
		}
		token, err := stored.Token(ctx)
		if err != nil {
			return err
		}
		if login, err := file.Load(); err == nil && login.DueForRefresh() {
			fmt.Fprintf(a.Stderr, "Warning: the token could not be refreshed, and expires in %s. Try again before a long run.\n",
				time.Until(login.ExpiresAt).Round(time.Second))
		}
		_, err = fmt.Fprintln(a.Stdout, token)
		return err
	}
}

func (a App) logout(flags *flag.FlagSet) func(context.Context) error {
	settings := a.settings(flags)
	return func(ctx context.Context) error {
		file, err := settings.File()
		if err != nil {
			return err
		}
		switch err := file.Remove(ctx); {
		case errors.Is(err, auth.ErrNoLogin):
			fmt.Fprintf(a.Stdout, "There is no login at %s.\n", file.Path)
		case err != nil:
			return err
		default:
			fmt.Fprintf(a.Stdout, "Removed the login at %s. To revoke its token as well, remove the app from your home.\n", file.Path)
		}
		return nil
	}
}

package provider

import (
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/home"
	"terraform-provider-smartthings/internal/home/hubitat"
	"terraform-provider-smartthings/internal/home/smartthings"
)

// operation is what a typed model works with.
type operation struct {
	app    *client.Installation
	home   home.Home
	settle time.Duration
	memo   *memo
	diags  *diag.Diagnostics
}

// These two are for models whose availability has been checked.
func (op operation) smartThings() *smartthings.Home { h, _ := op.home.(*smartthings.Home); return h }
func (op operation) hubitat() *hubitat.Home         { h, _ := op.home.(*hubitat.Home); return h }

// managed refreshes an optional argument. One that is not set is not managed,
// and stays null unless the object has just been imported.
func (op operation) managed(stored types.String, got string) types.String {
	switch {
	case op.memo.Unread:
		return optional(got)
	case stored.IsNull():
		return stored
	}
	return types.StringValue(got)
}

// managedID is managed for an id, whose letter case does not matter.
func (op operation) managedID(stored types.String, got string) types.String {
	if strings.EqualFold(stored.ValueString(), got) {
		return stored
	}
	return op.managed(stored, got)
}

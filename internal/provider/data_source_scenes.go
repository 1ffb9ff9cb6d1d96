package provider

import (
	"cmp"
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"

	"terraform-provider-smartthings/internal/client"
)

func newScenesDataSource() datasource.DataSource {
	return &typedDataSource[scenesQuery, *scenesQuery]{
		availability: availability{"scenes", client.SmartThings},
		description:  "The scenes of the location. Run one with the `smartthings_request` action.",
		attributes: attributes{
			"scenes": computedList("The scenes, sorted by name.", attributes{
				"id":   computed("The scene's id."),
				"name": computed("The scene's name."),
			}),
		},
	}
}

type scenesQuery struct {
	targetModel
	Scenes []sceneModel `tfsdk:"scenes"`
}

type sceneModel struct {
	ID   string `tfsdk:"id"`
	Name string `tfsdk:"name"`
}

func (q *scenesQuery) read(ctx context.Context, op operation) error {
	scenes, err := op.smartThings().Scenes(ctx)
	q.Scenes = make([]sceneModel, len(scenes))
	for i, scene := range scenes {
		q.Scenes[i] = sceneModel(scene)
	}
	slices.SortFunc(q.Scenes, func(a, b sceneModel) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID)) })
	return err
}

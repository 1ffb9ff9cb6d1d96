package generic_test

import (
	"fmt"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
)

// These stand-ins are the simulator's own Maker API and SmartThings API.

var (
	makerAPI = simulator.Options{Platform: "hubitat", Lag: acctest.ShortLag, RoomInsertHidesID: true}
	// A recipe's steps read one device more often than a minute's limit allows.
	smartThingsAPI = simulator.Options{Platform: "smartthings", Lag: acctest.ShortLag, Unlimited: true}
)

func makerRoom() standIn { return studyOn(makerAPI) }

func smartThingsRoom() standIn { return studyOn(smartThingsAPI) }

func studyOn(options simulator.Options) standIn {
	return standIn{
		options: options, applied: "2 Study", destroyed: "1 Kitchen",
		look:   func(h *simulator.Home) string { return fmt.Sprint(len(h.Rooms), " ", h.Rooms[len(h.Rooms)-1].Name) },
		meddle: func(h *simulator.Home) { h.Room("Study").Name = "Gym" },
	}
}

func makerMode() standIn {
	return standIn{
		options: makerAPI, applied: "Away",
		look:   func(h *simulator.Home) string { return h.Mode(h.ModeID).Label },
		meddle: func(h *simulator.Home) { h.ModeID = h.Mode("Night").ID },
	}
}

func makerAlarm() standIn {
	return standIn{
		options: makerAPI, applied: "armedAway",
		look: func(h *simulator.Home) string { return h.Alarm }, meddle: func(h *simulator.Home) { h.Alarm = "disarmed" },
	}
}

func makerVariable() standIn {
	return standIn{
		options: makerAPI, applied: "Zoë / Max",
		look:   func(h *simulator.Home) string { return fmt.Sprint(h.Variables["Guest name"]) },
		meddle: func(h *simulator.Home) { h.Variables["Guest name"] = "nobody" },
	}
}

func makerAttributes() standIn {
	return standIn{
		options: makerAPI, applied: "40",
		look:   func(h *simulator.Home) string { return fmt.Sprint(h.Device("Hall").Attributes["level"]) },
		meddle: func(h *simulator.Home) { h.Device("Hall").Attributes["level"] = 5.0 },
	}
}

func smartThingsCommand() standIn {
	return standIn{
		options: smartThingsAPI, applied: "on",
		look:   func(h *simulator.Home) string { return fmt.Sprint(h.Device("Porch").Attributes["switch"]) },
		meddle: func(h *simulator.Home) { h.Device("Porch").Attributes["switch"] = "off" },
	}
}

func smartThingsScene() standIn {
	return standIn{
		options: smartThingsAPI, applied: "1 0", edited: "2 0",
		look: func(h *simulator.Home) string { return fmt.Sprint(h.Scenes[0].Runs, h.Scenes[1].Runs) },
		edit: object{"run": "2"},
	}
}

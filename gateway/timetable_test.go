package gateway

var timetableRights = []rightsRow{
	{"GET /api/v1/lines/:line/timetable", "", [5]string{out, yes, yes, yes, no}},
	{"POST /api/v1/lines/:line/timetable", "", [5]string{out, no, no, no, no}},
	{"POST /api/v1/staff/import", "", [5]string{out, no, no, no, no}},
}

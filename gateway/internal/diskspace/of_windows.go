package diskspace

import "golang.org/x/sys/windows"

// Of measures the disk that a folder is on.
func Of(dir string) (space Space, err error) {
	name, err := windows.UTF16PtrFromString(dir + `\`)
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &space.Free, &space.Size, nil)
	}
	return space, err
}

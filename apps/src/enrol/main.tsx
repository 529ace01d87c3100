import { mount } from "../shared/ui/mount";
import { Enrol } from "./Enrol";

// A second link opened in the same tab changes only the fragment.
addEventListener("hashchange", () => location.reload());

mount(<Enrol code={location.hash.slice(1)} />);

import { mount } from "../shared/ui/mount";
import { readBundle } from "./data";
import { ReplayPage } from "./ReplayPage";
import { Report } from "./Report";
import { t } from "./text";

const bundle = readBundle();
const Page = document.body.dataset.page === "report" ? Report : ReplayPage;

document.getElementById("app")?.replaceChildren(); // it has the words for a page whose scripts are missing
mount(bundle ? <Page bundle={bundle} /> : <p role="alert">{t("missingFile", { name: "pages/record.js" })}</p>);

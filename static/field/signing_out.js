// Says, beside the sign-out button, that unsent work stays on this phone.

import { loadAllRecords } from "./device.js";
import { currentUser } from "./identity.js";

const user = await currentUser();
const unsent = user ? await loadAllRecords(user.uid).catch(() => []) : [];
document.getElementById("unsent-work").hidden = !unsent.length;

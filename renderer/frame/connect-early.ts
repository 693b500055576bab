import { connect } from "./client";

// Main loads its services when it is first asked, and can do that while the rest of this script runs.
connect();

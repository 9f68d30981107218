// Installs programs from conda-forge into the user's cache folder, for the checks that need them.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "l5-cnav");

/** Returns the folder where `spec` is installed. Without micromamba, says that `check` is skipped and exits. */
export function installOrSkip(check: string, spec: string, platform?: string): string {
  const folder = join(CACHE, `${spec.replace("=", "-")}-${platform ?? process.arch}`);
  const stamp = join(folder, ".installed");
  if (existsSync(stamp)) return folder;
  if (spawnSync("micromamba", ["--version"]).error) {
    const rule = "*".repeat(78);
    console.error(`${rule}\nSKIPPED: ${check}, because micromamba is not installed.\n${rule}`);
    process.exit(0);
  }
  // An interrupted installation may have left a part.
  rmSync(folder, { recursive: true, force: true });
  const args = ["create", "--quiet", "--yes", "--prefix", folder, "--override-channels", "--channel", "conda-forge"];
  execFileSync("micromamba", [...args, ...(platform ? ["--platform", platform] : []), spec], { stdio: "inherit" });
  writeFileSync(stamp, "");
  return folder;
}

import { messageOf } from "./input-error.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder; check the path",
  ENOTDIR: "part of the path is not a folder; check the path",
  EISDIR: "it is a folder; name a file",
  EACCES: "permission denied; choose another place or change its permissions",
  EPERM: "not permitted; choose another place",
  EROFS: "the file system is read-only; choose another place",
  ENOSPC: "the disk is full; free some space",
  Z_BUF_ERROR: "the gzip data is cut off; fetch the file again",
  Z_DATA_ERROR: "the gzip data is damaged; fetch the file again",
};

export function errorCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** Why a file operation failed, and what to do. */
export function fileCause(error: unknown): string {
  return CAUSES[errorCode(error)] ?? messageOf(error);
}

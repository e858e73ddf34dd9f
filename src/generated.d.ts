// Modules that the scripts in `tools/generate` write.

declare module "#generated/version" {
  export const VERSION: string;
}

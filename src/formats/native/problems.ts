export * from "../common/problems";

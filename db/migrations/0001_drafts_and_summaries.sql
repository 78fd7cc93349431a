ALTER TABLE "sample_chunks" ADD COLUMN "summary" json;--> statement-breakpoint
ALTER TABLE "sessions" ADD COLUMN "draft" boolean DEFAULT false NOT NULL;
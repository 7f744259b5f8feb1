"""What may be uploaded: the allowed types and the size limit of each kind of file."""

from core.tables.limits import MB, UPLOAD_LIMITS
from core.uploads import FileKind

DOCUMENT = FileKind(("pdf", "png", "jpg", "jpeg", "doc", "docx", "xls", "xlsx", "zip", "p7s", "asice"), 25)
TABLE = FileKind(("csv", "tsv", "txt", "xlsx", "xls", "ods"), UPLOAD_LIMITS.file_bytes // MB)
RECORDING = FileKind(("mp4", "mov", "mkv", "webm", "avi", "jpg", "jpeg", "png", "zip"), 2000)

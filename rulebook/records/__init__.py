"""What holds on the line, as small immutable records.

An entry says which records it puts and which it drops, so these shapes are part of the stored
format: a field may be added with a default, but never renamed, retyped or removed.
"""

from rulebook.records.base import Record, area_of
from rulebook.records.blocks import Block, Cause, Measure, Passage, Site, Watch
from rulebook.records.field import PlannedWork, Position, Restriction, RunLink, WorkLink
from rulebook.records.general import Deviation, Doubt, Exchange, Matter, Note
from rulebook.records.meets import Delay, Meet, Reminder
from rulebook.records.orders import (
    BaliseFault,
    Delivery,
    Emergency,
    MissingTrainOrder,
    Order,
    OrderDays,
    OrderMeasure,
    Receipt,
    UsedNumber,
)
from rulebook.records.staffing import Announcement, Contact, Duty, Offer, Post
from rulebook.records.trains import Hold, Request, Stabled, Stage, Visit

AnyRecord = (
    Post | Duty | Offer | Note | Exchange | Request | Hold | Visit | Stabled | Stage | Deviation
    | Block | Cause | Measure | Watch | Announcement | Contact | Passage
    | Order | UsedNumber | Receipt | Delivery | OrderDays | OrderMeasure | Meet | Delay | Reminder
    | Emergency | MissingTrainOrder | BaliseFault | Doubt | Matter
    | WorkLink | RunLink | Restriction | PlannedWork
)  # fmt: skip

__all__ = [
    "Announcement",
    "AnyRecord",
    "BaliseFault",
    "Block",
    "Cause",
    "Contact",
    "Delay",
    "Delivery",
    "Deviation",
    "Doubt",
    "Duty",
    "Emergency",
    "Exchange",
    "Hold",
    "Matter",
    "Measure",
    "Meet",
    "MissingTrainOrder",
    "Note",
    "Offer",
    "Order",
    "OrderDays",
    "OrderMeasure",
    "Passage",
    "PlannedWork",
    "Position",
    "Post",
    "Receipt",
    "Record",
    "Reminder",
    "Request",
    "Restriction",
    "RunLink",
    "Site",
    "Stabled",
    "Stage",
    "UsedNumber",
    "Visit",
    "Watch",
    "WorkLink",
    "area_of",
]

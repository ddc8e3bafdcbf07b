from django.dispatch import Signal

# Sent with `loan` and `by` inside the return's transaction, with the item locked.
# A receiver may answer with a sentence for the clerk.
item_returned = Signal()

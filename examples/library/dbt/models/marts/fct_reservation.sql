with events as (
    select *, row_number() over (partition by reservation_id order by occurred_at desc) as recency
    from {{ source('front_desk', 'reservation_events') }}
)

select reservation_id, card_number, isbn, pickup_branch, status
from events
where recency = 1

select card_number, phone, postcode, home_branch
from {{ ref('stg_cards') }}

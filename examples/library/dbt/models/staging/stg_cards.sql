select
    card_no as card_number,
    nullif(trim(phone), '') as phone,
    upper(postcode) as postcode,
    branch_code as home_branch
from {{ source('front_desk', 'cards') }}

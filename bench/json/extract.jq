.customer.city

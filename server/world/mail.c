#include "world/mail.h"

#include <string.h>

bool ts_receive(const ts_turn *turn, ts_topic topic, ts_mail *mail)
{
    *mail = (ts_mail){0};
    ts_node *node = ts_queue_take(&turn->tile->inbox[topic].queue);
    if (!node)
        return true;

    size_t size = (size_t)turn->around.count * sizeof(ts_message *);
    const ts_message **by_rank = ts_borrow(turn->space, &turn->space->mail, size);
    if (!by_rank)
        return false;
    memset((void *)by_rank, 0, size);
    for (; node; node = node->next) {
        const ts_message *message = (const ts_message *)node;
        by_rank[ts_rank_of(turn, message->from)] = message;
        mail->items += message->count;
    }

    for (int rank = 0; rank < turn->around.count; rank++) {
        by_rank[mail->count] = by_rank[rank];
        mail->count += by_rank[rank] != NULL;
    }
    mail->at = by_rank;
    return true;
}

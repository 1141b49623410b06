<?php
// A maintenance script that makes the users, edits and deletions that it reads as JSON, each at its own time.

require '/usr/share/mediawiki/maintenance/Maintenance.php';

use MediaWiki\MediaWikiServices;

class SeedWiki extends Maintenance {
    public function execute(): void {
        $seed = json_decode(stream_get_contents(STDIN), true);
        foreach ($seed['users'] as [$name, $time]) {
            MWTimestamp::setFakeTime($time);
            User::createNew($name);
        }
        foreach ($seed['events'] as $event) {
            MWTimestamp::setFakeTime($event['time']);
            $this->carryOut($event, User::newFromName($event['user']));
            DeferredUpdates::doUpdates();
        }
    }

    private function carryOut(array $event, User $user): void {
        $title = Title::newFromText($event['title']);
        $page = MediaWikiServices::getInstance()->getWikiPageFactory()->newFromTitle($title);
        $status = isset($event['text'])
            ? $page->doUserEditContent(new WikitextContent($event['text']), $user, $event['comment'],
                                       $event['minor'] ? EDIT_MINOR : 0)
            : $page->doDeleteArticleReal($event['comment'], $user);
        if (!$status->isGood()) $this->fatalError((string)$status);
    }
}

$maintClass = SeedWiki::class;
require RUN_MAINTENANCE_IF_MAIN;

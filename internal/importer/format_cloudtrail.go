package importer

import (
	"cmp"
	"strings"
)

var cloudTrail = format{
	name:      "AWS CloudTrail",
	recognise: having("eventSource eventName eventTime awsRegion"),
	fields: fields{
		action:       keys("eventName"),
		occurredAt:   keys("eventTime"),
		organization: keys("recipientAccountId"),
		actorType:    keys("userIdentity.type"),
		actorID: keys(`userIdentity.arn userIdentity.onBehalfOf.userId userIdentity.principalId
			userIdentity.invokedBy userIdentity.accountId userName`),
		actorName:   keys("userIdentity.userName userIdentity.sessionContext.sessionIssuer.userName"),
		description: keys("errorMessage"),
		category:    keys("eventCategory"),
		ipAddress:   keys("sourceIPAddress"),
		userAgent:   keys("userAgent"),
	},
	refine: func(m *mapper) {
		service, _, _ := strings.Cut(m.record.at("eventSource").scalar(), ".")
		m.qualifyAction(service)
		m.warnIf(m.record.at("errorCode").scalar() != "" || m.record.at("responseElements.ConsoleLogin").scalar() == "Failure")
		for _, resource := range m.record.at("resources").elements() {
			m.addTarget(resource.at("type"), resource.at("ARN"), nil)
		}
		if len(m.draft.Targets) == 0 {
			addRequestedResource(m, m.record.at("requestParameters"))
		}
	},
}

// requestedResources are the parameters that name what a call acts on. Most management events list no resources.
var requestedResources = []struct{ parameter, kind string }{
	{"bucketName", "AWS::S3::Bucket"},
	{"instanceId", "AWS::EC2::Instance"},
	{"instanceIds.0", "AWS::EC2::Instance"},
	{"instancesSet.items.0.instanceId", "AWS::EC2::Instance"},
	{"volumeId", "AWS::EC2::Volume"},
	{"volumeSet.items.0.volumeId", "AWS::EC2::Volume"},
	{"userName", "AWS::IAM::User"},
	{"roleArn", "AWS::IAM::Role"},
	{"roleName", "AWS::IAM::Role"},
	{"functionName", "AWS::Lambda::Function"},
	{"tableName", "AWS::DynamoDB::Table"},
	{"dBInstanceIdentifier", "AWS::RDS::DBInstance"},
	{"loadBalancerName", "AWS::ElasticLoadBalancing::LoadBalancer"},
	{"autoScalingGroupName", "AWS::AutoScaling::AutoScalingGroup"},
	{"stackName", "AWS::CloudFormation::Stack"},
	{"alarmName", "AWS::CloudWatch::Alarm"},
	{"logGroupName", "AWS::Logs::LogGroup"},
	{"topicArn", "AWS::SNS::Topic"},
	{"queueUrl", "AWS::SQS::Queue"},
	{"secretId", "AWS::SecretsManager::Secret"},
}

func addRequestedResource(m *mapper, parameters *node) {
	for _, resource := range requestedResources {
		m.copyTarget(resource.kind, parameters.at(resource.parameter).scalar())
	}
	if group := parameters.at("groupId").scalar(); strings.HasPrefix(group, "sg-") {
		m.copyTarget("AWS::EC2::SecurityGroup", group)
	}
}

// outOfLookup returns the record that "aws cloudtrail lookup-events" holds as a string, and any other as it is.
func outOfLookup(record *node) *node {
	inner := record.find("cloudtrailevent")
	if len(inner.open()) == 0 {
		inner = nil
	}
	return cmp.Or(inner, record)
}
